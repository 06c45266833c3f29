package catalog

import (
	"io"
	"iter"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// answerSeveral writes the rows of a range, by the function's table if that serves, and otherwise
// one at a time. It says why, if there is none.
func (f *Function) answerSeveral(c Call, a Arguments) error {
	if f.Table != nil {
		f.adviseOnGRH(c, a, func(c Call) error {
			_, err := f.Table(c, a)
			return err
		})
		out := &watched{Writer: c.Out}
		table := c
		table.Out = out
		if served, err := f.Table(table, a); served {
			if err == nil && !out.used && c.Shards <= 1 && a.HasRange() {
				f.noteNoRow(c)
			}
			return err
		}
	}
	if err := c.refuseTableOptions(f); err != nil {
		return err
	}
	g := f.grid(c.Settings, a)
	if err := g.admit(&c, f.Answer); err != nil {
		return err
	}
	empty := true
	err := c.Each(func(yield func(Task) bool) {
		size := g.size()
		for done, row := range g.rows() {
			empty = false
			if !yield(f.task(row, done, size)) {
				return
			}
		}
	})
	if err == nil && empty {
		f.noteNoRow(c)
	}
	return err
}

// task is the row that follows so many done points, of so many in all.
func (f *Function) task(row Arguments, done, size float64) Task {
	return Task{
		Name: func() string { return f.Describe(row) }, Arguments: row,
		Answer: func(c Call) error { return f.Answer(c, row) }, From: done / size, To: (done + 1) / size,
	}
}

func (f *Function) noteNoRow(c Call) { c.Note("this range has no row: " + f.Rows) }

// watched notes whether anything is written.
type watched struct {
	io.Writer
	used bool
}

func (w *watched) Write(text []byte) (int, error) {
	w.used = w.used || len(text) > 0
	return w.Writer.Write(text)
}

// Expand yields the arguments of each row of a range, or the arguments themselves if they have no range.
func (f *Function) Expand(s Settings, a Arguments) iter.Seq[Arguments] {
	return func(yield func(Arguments) bool) {
		if !a.HasRange() {
			yield(a)
			return
		}
		for _, row := range f.grid(s, a).rows() {
			if !yield(row) {
				return
			}
		}
	}
}

// A grid is the points of a request with ranges: one for each way to take an integer from each range.
type grid struct {
	request Arguments
	axes    []int // the places of the ranges, the one that changes fastest first
	hasRow  func(Arguments) bool
}

// grid orders the points as a table does: the subject changes fastest.
func (f *Function) grid(s Settings, a Arguments) grid {
	g := grid{request: a, hasRow: func(point Arguments) bool {
		point, err := f.withDefaults(point)
		if err != nil { // as λ has no twist by default for D > 0
			return !point[f.Subject()].FromRange
		}
		return f.HasRow == nil || f.HasRow(s, point)
	}}
	for i := range a {
		if a[i].IsRange && i == f.Subject() {
			g.axes = slices.Insert(g.axes, 0, i)
		} else if a[i].IsRange {
			g.axes = append(g.axes, i)
		}
	}
	return g
}

// length is the number of integers in a range.
func length(a notation.Argument) float64 { return float64(a.Last-a.N) + 1 }

// size is the number of points, with a row or without.
func (g grid) size() float64 {
	size := 1.0
	for _, i := range g.axes {
		size *= length(g.request[i])
	}
	return size
}

// first is the point at the start of every range.
func (g grid) first() Arguments {
	point := slices.Clone(g.request)
	for _, i := range g.axes {
		point[i] = notation.Argument{Given: true, N: point[i].N, FromRange: true}
	}
	return point
}

// advance moves to the next point, as an odometer does, and reports whether there is one.
func (g grid) advance(point Arguments) bool {
	for _, i := range g.axes {
		if point[i].N < g.request[i].Last {
			point[i].N++
			return true
		}
		point[i].N = g.request[i].N
	}
	return false
}

// rows yields each point that has a row, after the number of points before it.
func (g grid) rows() iter.Seq2[float64, Arguments] {
	return func(yield func(float64, Arguments) bool) {
		point := g.first()
		for done, more := 0.0, true; more; done, more = done+1, g.advance(point) {
			if g.hasRow(point) && !yield(done, slices.Clone(point)) {
				return
			}
		}
	}
}

// validate refuses a range that falls. Only a front end that takes the two ends apart can give one.
func (g grid) validate() error {
	for _, i := range g.axes {
		if a := g.request[i]; a.N > a.Last {
			return fault.Input("a range rises, and %d is above %d: give it from %[2]d to %[1]d", a.N, a.Last)
		}
	}
	return nil
}

// Whole is the place of the range that a summary is taken over, or −1.
func (f *Function) Whole() int {
	return slices.IndexFunc(f.Parameters, func(p Parameter) bool { return p.Whole })
}
