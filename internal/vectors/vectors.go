// Package vectors reads the known values in testdata, for tests and the benchmark.
package vectors

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

// Failer is the part of testing.TB that reports a file that cannot be read.
type Failer interface {
	Fatal(args ...any)
}

// Rows is the fields of each line of a file in testdata, without comments.
func Rows(t Failer, name string) [][]string {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	for up := "../"; os.IsNotExist(err) && len(up) < 18; up += "../" { // a test runs in its package's folder
		text, err = os.ReadFile(filepath.Join(up, "testdata", name))
	}
	if err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "#") {
			rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
		}
	}
	return rows
}

// Value is a known L(χ_D, 1−k).
type Value struct {
	D arith.Discriminant
	K arith.Weight
	L *big.Rat
}

// Values reads values.tsv.
func Values(t Failer) []Value {
	var values []Value
	for _, row := range Rows(t, "values.tsv") {
		v := Value{L: new(big.Rat)}
		if _, err := fmt.Sscan(strings.Join(row, " "), &v.D, &v.K, v.L); err != nil {
			t.Fatal(err)
		}
		values = append(values, v)
	}
	return values
}

// Cell is a large value known by its Hash.
type Cell struct {
	D    arith.Discriminant
	K    arith.Weight
	Time string // PARI's seconds when the hash was taken; ">280" if it was cut off
	Hash string
}

// Grid reads grid.tsv.
func Grid(t Failer) []Cell {
	var cells []Cell
	for _, row := range Rows(t, "grid.tsv") {
		var c Cell
		if _, err := fmt.Sscan(strings.Join(row, " "), &c.D, &c.K, &c.Time, &c.Hash); err != nil {
			t.Fatal(err)
		}
		cells = append(cells, c)
	}
	return cells
}

// Hash is the SHA-256 of a printed value and a newline.
func Hash(value string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(value+"\n"))) }
