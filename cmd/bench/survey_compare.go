package main

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// compare counts the rows that both sides finished, and describes the first difference, if there is one.
func (d duel) compare(ours, theirs run) (count int, difference string) {
	rows := func(r run) []string {
		if d.view != nil {
			if r.cutOff {
				return nil
			}
			r.output = d.view(r.output)
		}
		lines := strings.FieldsFunc(r.output, func(c rune) bool { return c == '\n' })
		if r.cutOff && len(lines) > 0 { // the last row may be incomplete
			return lines[:len(lines)-1]
		}
		return lines
	}
	a, b := rows(ours), rows(theirs)
	count = min(len(a), len(b))
	for i := range count {
		last := a[i][strings.LastIndexByte(a[i], '\t')+1:]
		if !strings.HasSuffix("\t"+a[i], "\t"+b[i]) && !sameDecimal(last, b[i]) {
			return count, fmt.Sprintf("%.60q and %.60q", a[i], b[i])
		}
	}
	if len(a) < len(b) && !ours.cutOff || len(b) < len(a) && !theirs.cutOff {
		return count, fmt.Sprintf("%d rows and %d", len(a), len(b))
	}
	return count, ""
}

var decimalPart = regexp.MustCompile(`(-?([\d.]+)(?:[eE][-+]?\d+)?)(\*I)?`)

// sameDecimal reports whether two real or complex decimals agree but for our last three digits. The peers
// do not round correctly, and give a tiny number for 0.
func sameDecimal(ours, theirs string) bool {
	if !strings.Contains(theirs, ".") || strings.ContainsAny(ours, "/z") {
		return false
	}
	precision := uint(4*len(ours) + 64)
	parse := func(text string) (parts [2]big.Float, digits int) {
		for _, match := range decimalPart.FindAllStringSubmatch(strings.ReplaceAll(text, " ", ""), 2) {
			parts[min(len(match[3]), 1)].SetPrec(precision).SetString(match[1])
			digits = max(digits, len(strings.TrimLeft(strings.Replace(match[2], ".", "", 1), "0")))
		}
		return parts, digits
	}
	a, digits := parse(ours)
	b, _ := parse(theirs)
	tolerance := big.NewFloat(1e-9)
	if ours != "0" {
		size := new(big.Float).Add(new(big.Float).Abs(&a[0]), new(big.Float).Abs(&a[1]))
		tolerance.SetMantExp(size, -int(3.32*float64(max(digits, 10)-3)))
	}
	for i := range a {
		if b[i].Sub(&a[i], &b[i]).Abs(&b[i]).Cmp(tolerance) > 0 {
			return false
		}
	}
	return true
}

// counts is the view of a summary: the first two columns of each row whose count is not 0.
func counts(output string) (view string) {
	for line := range strings.Lines(output) {
		if cells := strings.Fields(line); len(cells) > 1 && cells[0] != "#" && cells[1] != "0" {
			view += cells[0] + " " + cells[1] + "\n"
		}
	}
	return view
}

// firstRow is the view of the first row below a header.
func firstRow(output string) string {
	for line := range strings.Lines(output) {
		if line[0] != '#' {
			return line
		}
	}
	return ""
}

// sumOfSquares is the view of the values of a whole modulus, which Arb lists in another order: a sum over their real parts.
func sumOfSquares(output string) string {
	sum := 0.0
	for line := range strings.Lines(output) {
		cells := strings.Fields(line)
		if strings.Count(line, "\t") == 2 { // ours, after the label and s
			cells = cells[2:]
		}
		x, err := strconv.ParseFloat(cells[0], 64)
		check(err)
		sum += x * x
	}
	return fmt.Sprintf("%.10e", sum)
}
