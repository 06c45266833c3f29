package main

import (
	"fmt"
	"log"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A translator writes the arm64 code of one instruction.
type translator struct {
	out *strings.Builder
	*instruction
	busy uint32 // the vector registers that may not be temporaries
}

func translate(out *strings.Builder, code []*instruction) {
	for i := 0; i < len(code); i++ {
		in := code[i]
		for _, label := range in.labels {
			fmt.Fprintf(out, "\n%s:\n", label)
		}
		t := &translator{out, in, in.live | vectors(in.operands)}
		switch {
		case i+1 < len(code) && t.fuse(code[i+1]):
			i++
		case in.op[0] == 'V':
			t.vector()
		default:
			t.scalar()
		}
	}
}

func (t *translator) emit(op string, operands ...string) {
	fmt.Fprintln(t.out, "\t"+strings.TrimSpace(op+" "+strings.Join(operands, ", ")))
}

func (t *translator) unknown() {
	log.Fatalf("neon: no translation of %s %s", t.op, strings.Join(t.operands, ", "))
}

// amd64's general registers become R0 to R14, in this order.
var registers = strings.Fields("AX CX DX BX BP SI DI R8 R9 R10 R11 R12 R13 R14 R15")

const addressTemporary, valueTemporary = "R16", "R17"

// general is the arm64 register for an operand, if that is a general register.
func general(operand string) (string, bool) {
	n := max(slices.Index(registers, operand), slices.Index([]string{"AL", "CL", "DL", "BL"}, operand))
	return fmt.Sprint("R", n), n >= 0
}

var indirect = regexp.MustCompile(`^([-+]?\d*)\((\w+)\)(?:\((\w+)\*(\d)\))?$`)

// address writes a memory operand as arm64 needs it: an offset from one register, or a function's argument.
// It may emit an instruction that sets addressTemporary.
func (t *translator) address(operand string) string {
	if strings.HasSuffix(operand, "(FP)") {
		return operand
	}
	if strings.HasSuffix(operand, "(SB)") {
		t.emit("MOVD", "$"+operand, addressTemporary)
		return "0(" + addressTemporary + ")"
	}
	parts := indirect.FindStringSubmatch(operand)
	if parts == nil {
		t.unknown()
	}
	base, ok := general(parts[2])
	if !ok {
		t.unknown()
	}
	if index, ok := general(parts[3]); ok {
		t.emit("ADD", fmt.Sprintf("%s<<%d", index, strings.Index("1248", parts[4])), base, addressTemporary)
		base = addressTemporary
	}
	offset, _ := strconv.Atoi(parts[1])
	return fmt.Sprintf("%d(%s)", offset, base)
}

// value is an operand as a constant or a register. An operand in memory is first read into
// valueTemporary, by the arm64 instruction that load names.
func (t *translator) value(operand, load string) string {
	if register, ok := general(operand); ok {
		return register
	}
	if operand[0] == '$' {
		return operand
	}
	t.emit(load, t.address(operand), valueTemporary)
	return valueTemporary
}

var (
	moves      = map[string]string{"MOVQ": "MOVD", "MOVL": "MOVWU", "MOVLQZX": "MOVWU", "MOVLQSX": "MOVW", "MOVWLZX": "MOVHU", "MOVB": "MOVBU"}
	arithmetic = map[string]string{"ADDQ": "ADDS", "SUBQ": "SUBS", "ANDQ": "ANDS", "SHLQ": "LSL", "SHRQ": "LSR", "XORQ": "EOR"}
	jumps      = map[string]string{
		"JMP": "JMP", "JE": "BEQ", "JZ": "BEQ", "JNE": "BNE", "JNZ": "BNE", "JG": "BGT", "JGE": "BGE", "JL": "BLT", "JLE": "BLE",
	}
)

// scalar translates the instructions that run a loop. A jump may follow a sum, difference, AND,
// comparison or test: those set the same signed conditions on both processors.
func (t *translator) scalar() {
	switch {
	case t.op == "RET", t.op == trap:
		t.emit(t.op)
		return
	case jumps[t.op] != "":
		t.emit(jumps[t.op], t.operands...)
		return
	}
	from, last := t.operands[0], t.operands[len(t.operands)-1]
	to, inRegister := general(last)
	switch {
	case t.op == "PREFETCHNTA":
		t.emit("PRFM", t.address(from), "PLDL1STRM")
	case t.op == "PREFETCHT0":
		t.emit("PRFM", t.address(from), "PLDL1KEEP")
	case t.op == "CMPQ":
		t.emit("CMP", t.value(last, "MOVD"), t.value(from, "MOVD"))
	case !inRegister:
		t.unknown()
	case moves[t.op] != "" && strings.Contains(from, "("):
		t.emit(moves[t.op], t.address(from), to)
	case moves[t.op] != "":
		t.emit(moves[t.op], t.value(from, ""), to)
	case arithmetic[t.op] != "":
		t.emit(arithmetic[t.op], t.value(from, "MOVD"), to)
	case t.op == "IMUL3L" && from == "$0x00000040":
		t.emit("LSL", "$6", t.value(t.operands[1], "MOVWU"), to)
	case t.op == "IMULQ":
		t.emit("MUL", t.value(from, "MOVD"), to)
	case t.op == "XCHGQ":
		other := t.value(from, "")
		t.emit("MOVD", to, valueTemporary)
		t.emit("MOVD", other, to)
		t.emit("MOVD", valueTemporary, other)
	case t.op == "NEGQ":
		t.emit("NEG", to, to)
	case t.op == "DECQ":
		t.emit("SUBS", "$1", to)
	case t.op == "LEAQ":
		t.emit("MOVD", "$"+t.address(from), to)
	case t.op == "TESTQ" && from == last:
		t.emit("TST", to, to)
	case t.op == "TESTB" && from == last:
		t.emit("TST", "$0xff", to)
	default:
		t.unknown()
	}
}
