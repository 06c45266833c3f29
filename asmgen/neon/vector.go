package main

import (
	"fmt"
	"log"
	"math/bits"
	"strconv"
	"strings"
)

// A pair is the two NEON registers, numbered pair and pair+1, that stand for one AVX2 register.
type pair int

// encodings has the machine code of the operations on two 64-bit lanes, without its registers. Go's
// assembler lacks some of these, so all are written as words, with the instruction in a comment.
var encodings = map[string]uint32{
	"fadd": 0x4e60d400, "fsub": 0x4ee0d400, "fmul": 0x6e60dc00, "fmla": 0x4e60cc00, "fmls": 0x4ee0cc00, "fneg": 0x6ee0f800,
	"fcmgt": 0x6ee0e400, "add": 0x4ee08400, "sub": 0x6ee08400, "and": 0x4e201c00, "orr": 0x4ea01c00, "eor": 0x6e201c00,
	"zip1": 0x4ec03800, "zip2": 0x4ec07800,
}

// lanewise has the AVX2 instructions that are one NEON operation on each half.
var lanewise = map[string]string{
	"VADDPD": "fadd", "VSUBPD": "fsub", "VMULPD": "fmul", "VFMADD231PD": "fmla", "VFNMADD231PD": "fmls", "VPADDQ": "add", "VPSUBQ": "sub",
	"VANDPD": "and", "VPAND": "and", "VORPD": "orr", "VPOR": "orr", "VXORPD": "eor", "VPXOR": "eor",
}

// word emits d = n op m on single NEON registers, and both emits it on the two registers of pairs.
func (t *translator) word(op string, d, n, m pair) {
	text := fmt.Sprintf("%s v%d, v%d, v%d", op, d, n, m)
	if op == "fneg" {
		text, m = fmt.Sprintf("fneg v%d, v%d", d, n), 0
	}
	t.emit("WORD", fmt.Sprintf("$0x%08x // %s", encodings[op]|uint32(m<<16|n<<5|d), text))
}

func (t *translator) both(op string, d, n, m pair) {
	t.word(op, d, n, m)
	t.word(op, d+1, n+1, m+1)
}

func name(register pair, suffix string) string { return fmt.Sprintf("V%d.%s", register, suffix) }

func (t *translator) copy(d, n pair) {
	for half := pair(0); half < 2 && d != n; half++ {
		t.emit("VMOV", name(n+half, "B16"), name(d+half, "B16"))
	}
}

// temporary is a pair that holds nothing needed, and is free until the end of this instruction.
func (t *translator) temporary() pair {
	n := bits.TrailingZeros32(^t.busy)
	if n >= 16 {
		log.Fatalf("neon: no register is free at %s %v", t.op, t.operands)
	}
	t.busy |= 1 << n
	return pair(2 * n)
}

func quads(p pair) string { return fmt.Sprintf("(F%d, F%d)", p, p+1) }

// source is the pair that holds an operand. An operand in memory is loaded into a temporary.
func (t *translator) source(operand string) pair {
	if n, ok := vector(operand); ok {
		return pair(2 * n)
	}
	p := t.temporary()
	t.emit("FLDPQ", t.address(operand), quads(p))
	return p
}

func (t *translator) immediate() int {
	n, err := strconv.ParseUint(t.operands[0][1:], 0, 8)
	if err != nil {
		t.unknown()
	}
	return int(n)
}

func isMove(op string) bool {
	return op == "VMOVUPD" || op == "VMOVAPD" || op == "VMOVDQU" || op == "VMOVDQA"
}

// fuse translates two instructions at once, if they are d = h and then d = a·b − d. They become d = −h
// and d += a·b, which saves the copy. It reports whether it did so.
func (t *translator) fuse(next *instruction) bool {
	if !isMove(t.op) || next.op != "VFMSUB231PD" || next.labels != nil || next.operands[2] != t.operands[1] ||
		bits.OnesCount32(vectors(next.operands[:2])&^vectors(t.operands[1:])) != 2 {
		return false
	}
	d, h := t.source(t.operands[1]), t.source(t.operands[0])
	t.both("fneg", d, h, h)
	t.both("fmla", d, t.source(next.operands[0]), t.source(next.operands[1]))
	return true
}

func (t *translator) vector() {
	from, last := t.operands[0], t.operands[len(t.operands)-1]
	n, inRegister := vector(last)
	d := pair(2 * n)
	_, fromRegister := vector(from)
	switch {
	case t.op == "VMOVQ" && inRegister: // only its first lane may be used
		t.emit("FMOVD", t.value(from, "MOVD"), fmt.Sprint("F", d))
	case isMove(t.op) && !inRegister && from[0] == 'Y':
		t.emit("FSTPQ", quads(t.source(from)), t.address(last))
	case last[0] != 'Y':
		t.unknown()
	case isMove(t.op) && fromRegister:
		t.copy(d, t.source(from))
	case isMove(t.op):
		t.emit("FLDPQ", t.address(from), quads(d))
	case t.op == "VBROADCASTSD", t.op == "VPBROADCASTQ":
		word := d
		if fromRegister {
			word = t.source(from)
		} else {
			t.emit("FMOVD", t.address(from), fmt.Sprint("F", d))
		}
		t.emit("VDUP", name(word, "D[0]"), name(d+1, "D2"))
		t.emit("VDUP", name(word, "D[0]"), name(d, "D2"))
	case lanewise[t.op] != "":
		t.both(lanewise[t.op], d, t.source(t.operands[1]), t.source(from))
	case strings.HasPrefix(t.op, "VF"):
		t.multiplyAdd(d, t.source(t.operands[1]), t.source(from))
	case t.op == "VPSRLQ", t.op == "VPSLLQ":
		a, shift := t.source(t.operands[1]), map[string]string{"VPSRLQ": "VUSHR", "VPSLLQ": "VSHL"}[t.op]
		for half := range pair(2) {
			t.emit(shift, fmt.Sprint("$", t.immediate()), name(a+half, "D2"), name(d+half, "D2"))
		}
	case t.op == "VCMPPD" && t.immediate() == 1: // less than
		t.both("fcmgt", d, t.source(t.operands[1]), t.source(t.operands[2]))
	default:
		t.shuffle(d)
	}
}

// multiplyAdd translates the forms that NEON lacks, which can only add ±a·b to a register. In a name
// such as VFMSUB132PD, the digits number the two factors and then the addend, and 1 is the destination.
func (t *translator) multiplyAdd(d, second, third pair) {
	kind, order := t.op[2:len(t.op)-5], t.op[len(t.op)-5:len(t.op)-2]
	operands := map[byte]pair{'1': d, '2': second, '3': third}
	a, b, addend, sum := operands[order[0]], operands[order[1]], operands[order[2]], d
	if d == a || d == b {
		sum = t.temporary()
	}
	if strings.HasSuffix(kind, "SUB") {
		t.both("fneg", sum, addend, addend)
	} else {
		t.copy(sum, addend)
	}
	t.both(map[byte]string{'M': "fmla", 'N': "fmls"}[kind[0]], sum, a, b)
	t.copy(d, sum)
}

// shuffle translates the instructions that move lanes about.
func (t *translator) shuffle(d pair) {
	control, b := t.immediate(), t.source(t.operands[1])
	a, result := b, d
	if len(t.operands) == 4 {
		a = t.source(t.operands[2])
	}
	if d == a || d == b {
		result = t.temporary()
	}
	// from is the source of lane i of the result, as 2·(its NEON register) + (its lane there).
	from := func(i int) int {
		switch {
		case t.op == "VPERMPD", t.op == "VPERMQ":
			return 2*int(a) + control>>(2*i)&3
		case t.op == "VSHUFPD":
			return 2*int([2]pair{a, b}[i&1]) + i&2 + control>>i&1
		case t.op == "VBLENDPD":
			return 2*int([2]pair{a, b}[control>>i&1]) + i
		case t.op == "VPERM2F128" && control&0x88 == 0:
			choice := control >> (i & 2 * 2)
			return 2*int([2]pair{a, b}[choice>>1&1]) + 2*(choice&1) + i&1
		}
		t.unknown()
		return 0
	}
	for half := range 2 {
		to := result + pair(half)
		if t.op == "VPBLENDD" {
			t.emit("VMOV", name(a+pair(half), "B16"), name(to, "B16"))
			for i := range 4 {
				lane := fmt.Sprintf("S[%d]", i)
				if control>>(4*half+i)&1 == 1 {
					t.emit("VMOV", name(b+pair(half), lane), name(to, lane))
				}
			}
			continue
		}
		first, second := from(2*half), from(2*half+1)
		switch n, m := pair(first/2), pair(second/2); {
		case first%2 == second%2:
			t.word([2]string{"zip1", "zip2"}[first%2], to, n, m)
		case first%2 == 1:
			t.emit("VEXT", "$8", name(m, "B16"), name(n, "B16"), name(to, "B16"))
		default:
			t.emit("VMOV", name(m, "B16"), name(to, "B16"))
			if n != m {
				t.emit("VMOV", name(n, "D[0]"), name(to, "D[0]"))
			}
		}
	}
	t.copy(d, result)
}
