package main

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An instruction is one line of amd64 assembly, with its destination last.
type instruction struct {
	labels   []string
	op       string
	operands []string
	reached  bool   // some path from the start gets here without AVX-512
	live     uint32 // bit n is set if the value that Yn has before this instruction may yet be read
}

// trap stands for an instruction of AVX-512, which the AVX2 kernel never reaches.
const trap = "UNDEF"

var avx512 = regexp.MustCompile(`\b(Z\d+|K\d|[XY](1[6-9]|[23]\d))\b`)

// parse reads a function, and keeps the instructions that can be reached without AVX-512.
func parse(body string) (code []*instruction) {
	next := new(instruction)
	for line := range strings.Lines(body) {
		line, _, _ = strings.Cut(line, "//")
		fields := strings.Fields(strings.ReplaceAll(line, ",", " "))
		switch {
		case len(fields) == 0, fields[0] == "DATA", fields[0] == "GLOBL", fields[0] == "VZEROUPPER":
		case strings.HasSuffix(fields[0], ":"):
			next.labels = append(next.labels, strings.TrimSuffix(fields[0], ":"))
		default:
			next.op, next.operands = fields[0], fields[1:]
			if avx512.MatchString(line) {
				next.op, next.operands = trap, nil
			}
			code, next = append(code, next), new(instruction)
		}
	}
	var visit func(i int)
	visit = func(i int) {
		if !code[i].reached {
			code[i].reached = true
			for _, successor := range successors(code, i) {
				visit(successor)
			}
		}
	}
	visit(0)
	code = slices.DeleteFunc(code, func(in *instruction) bool { return !in.reached })
	markLive(code)
	return code
}

// successors lists the instructions that may run right after the i-th.
func successors(code []*instruction, i int) (list []int) {
	in := code[i]
	if in.op[0] == 'J' {
		list = append(list, slices.IndexFunc(code, func(target *instruction) bool { return slices.Contains(target.labels, in.operands[0]) }))
	}
	if in.op != "JMP" && in.op != "RET" && in.op != trap {
		list = append(list, i+1)
	}
	return list
}

// vector is the n of an operand Xn or Yn.
func vector(operand string) (n int, ok bool) {
	n, err := strconv.Atoi(operand[1:])
	return n, err == nil && (operand[0] == 'X' || operand[0] == 'Y')
}

// vectors is the set of vector registers among the operands.
func vectors(operands []string) (set uint32) {
	for _, operand := range operands {
		if n, ok := vector(operand); ok {
			set |= 1 << n
		}
	}
	return set
}

// zeroes reports whether the instruction is x XOR x, which reads nothing.
func (in *instruction) zeroes() bool {
	return strings.Contains(in.op, "XOR") && len(in.operands) == 3 && in.operands[0] == in.operands[1]
}

// markLive sets the live registers of each instruction, so that the others can serve as temporaries. A
// register is live if the instruction reads it, or if a successor needs it and this one does not write it.
func markLive(code []*instruction) {
	for changed := true; changed; {
		changed = false
		for i, in := range slices.Backward(code) {
			var live uint32
			for _, successor := range successors(code, i) {
				live |= code[successor].live
			}
			if last := len(in.operands) - 1; last >= 0 && !strings.HasPrefix(in.op, "VF") {
				live &^= vectors(in.operands[last:])
				if !in.zeroes() {
					live |= vectors(in.operands[:last])
				}
			} else { // a fused multiply-add reads its destination too
				live |= vectors(in.operands)
			}
			changed, in.live = changed || live != in.live, live
		}
	}
}
