package serve

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/front/wire"
	"github.com/quadl/quadl/internal/job"
)

// The op run is the op many for lists of args that differ in one place, where they hold consecutive
// integers. It has the same rows, refusals and errors, but takes what it can from the function's table.
// A table passes over zeros and bad arguments, and may refuse a whole range. So each integer for which
// the table gives no value is answered by itself, as many would answer it.

// A consecutive is a run that is being answered.
type consecutive struct {
	call        *call
	single      catalog.Call
	function    *catalog.Function
	args        []wire.Value
	place       int // of the arg that runs
	first, last int64

	next   int64  // the first integer that has no row yet
	rows   []byte // from the table, and not yet written
	failed error  // ends the run, as a refusal by the table does not
}

func run(c *call, k catalog.Call, args []wire.Value) error {
	r, err := readRun(args)
	if err != nil {
		return err
	}
	if err := c.options.refuseUnless(r.function); err != nil {
		return err
	}
	r.call, r.single, r.next = c, k, r.first
	r.single.Progress = nil // the table reports it
	err = r.writeTable(k)
	if r.failed != nil {
		return r.failed
	}
	if err != nil && fault.ExitStatus(err) != 2 {
		return err
	}
	if r.next == r.first {
		r.single = k
	}
	return r.writeSingles(r.last + 1)
}

func readRun(args []wire.Value) (*consecutive, error) {
	const largest = 1e18
	name, _ := firstName(args)
	if f := catalog.Find(name); f != nil && !f.Kind().Summary {
		args = args[1:]
		place := slices.IndexFunc(args, func(v wire.Value) bool { return v[0] == '{' })
		var ends map[string]int64
		if place >= 0 && json.Unmarshal(args[place], &ends) == nil {
			first, hasFirst := ends["from"]
			last, hasLast := ends["to"]
			if hasFirst && hasLast && len(ends) == 2 && -largest <= first && first <= last && last <= largest {
				return &consecutive{function: f, args: args, place: place, first: first, last: last}, nil
			}
		}
	}
	return nil, fault.Input(`run takes a function that is no summary, and then its args, of which one rises through integers of size 10^18 at most, as in ["cohen",2,{"from":0,"to":100}]`)
}

// argsWith is the args with this in place of the run.
func (r *consecutive) argsWith(arg wire.Value) []wire.Value {
	args := slices.Clone(r.args)
	args[r.place] = arg
	return args
}

// writeTable writes the rows up to the last that the table has, if a table serves.
func (r *consecutive) writeTable(k catalog.Call) error {
	f := r.function
	// These options mean one thing to a table and another to a single value.
	if f.Table == nil || k.Shards > 0 || k.Memory > 0 || k.Method != "" || k.Level != "" {
		return nil
	}
	a, err := signatureOf(f).read(f.Name, f, k.Settings, r.argsWith(wire.Text(fmt.Sprintf("%d..%d", r.first, r.last))))
	if err != nil {
		return err
	}
	if slices.Delete(slices.Clone(a), r.place, r.place+1).IsSeveral() {
		return nil
	}
	k.Out, k.Encoder, k.ListsLeftOut = r, lineEncoder{r.place, f.Kind() == result.Count(0).Kind()}, true
	k.Note, k.Refuse = func(string) {}, func(catalog.Task, error) error { return nil }
	_, err = f.Table(k, a)
	return err
}

// writeSingles answers the integers before end that have no row yet, each by itself.
func (r *consecutive) writeSingles(end int64) error {
	from := r.next
	if from == end {
		return nil
	}
	r.next = end
	return r.call.writeItems(r.single, r.function.Name, end-from, func(i int64) wire.Value {
		return wire.List(r.argsWith(wire.Small(from + i))...)
	})
}

// Write takes the lines of a lineEncoder, and fills the gaps between them.
func (r *consecutive) Write(lines []byte) (int, error) {
	if r.failed == nil {
		r.failed = r.writeLines(lines)
	}
	return len(lines), r.failed
}

func (r *consecutive) writeLines(lines []byte) error {
	for line := range bytes.Lines(lines) {
		key, value, _ := bytes.Cut(line, []byte{' '})
		n, err := strconv.ParseInt(string(key), 10, 64)
		if err != nil || n < r.next || n > r.last {
			return fault.Check("the table has a row at %.40s, where the run is at %d", key, r.next)
		}
		if n > r.next {
			if err := r.flush(); err != nil {
				return err
			}
			if err := r.writeSingles(n); err != nil {
				return err
			}
		}
		r.rows = append(append(r.rows, value[:len(value)-1]...), ',')
		r.next++
	}
	return r.flush()
}

func (r *consecutive) flush() error {
	_, err := r.single.Out.Write(r.rows)
	r.rows = r.rows[:0]
	return err
}

// A lineEncoder is the catalog.Encoder of run. It writes a line with the integer, a space and the result.
type lineEncoder struct {
	place   int
	isCount bool // the result is a JSON number
}

func (e lineEncoder) Write(_ job.Job, w io.Writer, a catalog.Arguments, r result.Result) error {
	_, err := w.Write(append(r.AppendJSON(fmt.Appendf(nil, "%d ", a[e.place].N)), '\n'))
	return err
}

func (e lineEncoder) Append(dst []byte, first, second int64, value *big.Rat) []byte {
	dst = append(strconv.AppendInt(dst, [...]int64{first, second}[e.place], 10), ' ')
	return append(appendValue(dst, value, e.isCount), '\n')
}

// Frame serves tables over a subject, which is then the arg that runs.
func (lineEncoder) Frame(int64) *catalog.Frame {
	return &catalog.Frame{Between: " ", After: "\n", AppendKey: func(dst []byte, n int64) []byte { return strconv.AppendInt(dst, n, 10) }}
}
