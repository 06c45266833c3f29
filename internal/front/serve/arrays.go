package serve

import (
	"encoding/base64"
	"encoding/binary"
	"io"
	"math"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/front/wire"
	"github.com/quadl/quadl/internal/job"
)

// The op arrays sends a table as two columns of machine numbers: the subject, which is D or n, and
// the value. The table's workers pack each row into two words. Each batch of such rows then becomes
// one block, [type of the values, subjects, values], with the columns in base 64.

const wordBytes, packedBytes = 8, 16

// A columnType is the type of the values, as NumPy names it.
type columnType string

const (
	doubles  columnType = "float64"
	signed   columnType = "int64"
	unsigned columnType = "uint64"
)

func arrays(c *call, k catalog.Call, args []wire.Value) error {
	name, _ := firstName(args)
	f := catalog.Find(name)
	if !slices.Contains([]*catalog.Function{catalog.L, catalog.Zeta, catalog.Cohen}, f) {
		return fault.Input(`arrays takes L, zeta or cohen, and then k and the ends of a range, as in ["L",2,5,100]; %.40q is none of these`, name)
	}
	if k.Digits > 0 {
		return fault.Input("options.digits does not apply to arrays, whose values are doubles: drop it")
	}
	subject := f.Parameters[f.Subject()].Name
	a, err := c.readArguments(f, signature{"k", subject, subject}, k, args[1:])
	if err != nil {
		return err
	}
	if a[f.Index("k")].IsRange {
		return fault.Input("arrays has no column for k: give one k")
	}
	values, err := columnTypeOf(k.Mod)
	if err != nil {
		return err
	}
	keys := newRowEncoder(f, f.Shown(true))
	k.Encoder = packer{keys, f.Subject(), values}
	out := &blockWriter{out: k.Out, subject: subject, values: values}
	if err := out.writeBlock(nil); err != nil { // it tells the type, even if no row follows
		return err
	}
	k.Out = out
	return c.answerRange(f, k, a, keys)
}

func columnTypeOf(modulus *big.Int) (columnType, error) {
	switch {
	case modulus == nil:
		return doubles, nil
	case modulus.IsInt64():
		return signed, nil
	case modulus.IsUint64():
		return unsigned, nil
	}
	return "", fault.Input("options.mod has %d bits, and a column holds 64: take a smaller modulus, or a table", modulus.BitLen())
}

// A packer is the catalog.Encoder of arrays. It writes the subject and the value as little-endian words.
type packer struct {
	*rowEncoder     // for what the tables of rationals do not use
	subject     int // its place among the arguments
	values      columnType
}

func (p packer) Write(_ job.Job, w io.Writer, a catalog.Arguments, r result.Result) error {
	_, err := w.Write(p.Append(nil, a[0].N, a[1].N, r.(result.Rational).Value))
	return err
}

func (p packer) Append(dst []byte, first, second int64, value *big.Rat) []byte {
	dst = binary.LittleEndian.AppendUint64(dst, uint64([...]int64{first, second}[p.subject]))
	if p.values == doubles {
		return binary.LittleEndian.AppendUint64(dst, math.Float64bits(nearestDouble(value)))
	}
	return binary.LittleEndian.AppendUint64(dst, value.Num().Uint64())
}

// nearestDouble is x.Float64, but faster where the processor rounds only once: in converting an integer,
// or in dividing two integers that doubles hold exactly.
func nearestDouble(x *big.Rat) float64 {
	const exactBits = 53
	top := x.Num()
	switch {
	case x.IsInt() && top.IsInt64():
		return float64(top.Int64())
	case top.BitLen() <= exactBits && x.Denom().BitLen() <= exactBits:
		return float64(top.Int64()) / float64(x.Denom().Int64())
	}
	nearest, _ := x.Float64()
	return nearest
}

// A blockWriter makes a block of the packed rows of each write. It fails at a value that no double holds.
type blockWriter struct {
	out           io.Writer
	subject       string
	values        columnType
	column, block []byte // buffers
}

func (w *blockWriter) Write(rows []byte) (int, error) {
	if len(rows) == 0 {
		return 0, nil
	}
	for row := range slices.Chunk(rows, packedBytes) {
		if w.values == doubles && math.IsInf(math.Float64frombits(binary.LittleEndian.Uint64(row[wordBytes:])), 0) {
			return 0, fault.Input("the value at %s = %d is beyond 1.8e308, the greatest double: take a table, which is exact, or give options.mod",
				w.subject, int64(binary.LittleEndian.Uint64(row)))
		}
	}
	return len(rows), w.writeBlock(rows)
}

func (w *blockWriter) writeBlock(rows []byte) error {
	w.block = append(append(w.block[:0], `["`...), w.values...)
	for _, offset := range [...]int{0, wordBytes} {
		w.column = w.column[:0]
		for i := offset; i < len(rows); i += packedBytes {
			w.column = binary.LittleEndian.AppendUint64(w.column, binary.LittleEndian.Uint64(rows[i:]))
		}
		w.block = base64.StdEncoding.AppendEncode(append(w.block, `","`...), w.column)
	}
	w.block = append(w.block, `"],`...)
	_, err := w.out.Write(w.block)
	return err
}
