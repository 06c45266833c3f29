package result

import (
	"math/big"
	"strconv"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/wire"
)

// Indexed is a list of rationals. Each has an index, which is the last key of its record.
type Indexed []quadl.Coefficient

func (Indexed) Kind() Kind { return Kind{Name: "indexed", List: true} }

func (list Indexed) Print(to Record) error {
	indices, values := make([]int, len(list)), make([]*big.Rat, len(list))
	for i, item := range list {
		indices[i], values[i] = item.J, item.Value
	}
	return to.Layout.WriteRecords(to.Job, to.Writer, indices, values, to.Keys...)
}

func (list Indexed) AppendJSON(dst []byte) []byte {
	return append(dst, wire.ListOf(list, func(item quadl.Coefficient) wire.Value {
		return wire.List(wire.Small(item.J), wire.Rational(item.Value))
	})...)
}

// Counts is a list of small integers. Each is the last key of a record that has no value.
type Counts []int

func (Counts) Kind() Kind { return Kind{Name: "counts", List: true, KeysOnly: true} }

func (list Counts) Print(to Record) error {
	var records []byte
	for _, n := range list {
		records = to.Layout.AppendText(records, "", append(to.Keys, strconv.Itoa(n))...)
	}
	return to.write(records)
}

func (list Counts) AppendJSON(dst []byte) []byte {
	return append(dst, wire.ListOf(list, wire.Small)...)
}
