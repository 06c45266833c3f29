package forms

import (
	"context"
	"sync"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// A summer is one thread's state during Sums.
type summer struct {
	*workspace
	program *program
	kept    []entries // for each ring, if the dictionary lasts from block to block
	part    []residue.Vec
}

// Sums returns the row of bracket sums at index m in each of the rings, which differ only in their moduli.
// Rings of moments may also differ in their weights, if the first ring has those of all the others.
func Sums(j job.Job, rings []*Brackets, m uint64) ([][]residue.Vec, error) {
	b := rings[0]
	seq, width := b.shape.sequence(m), b.width()
	if b.shape.fitsWords() && !b.across && b.moments == nil {
		return wordSums(j, rings, seq)
	}
	plan := planSums(b.passes, b.weights != nil, seq, len(rings), j.Threads)
	rows, locks := make([][]residue.Vec, len(rings)), make([]sync.Mutex, len(rings))
	store := residue.MakeVecs((len(rings) + j.Threads) * width)
	for i := range rows {
		rows[i] = store[(j.Threads+i)*width:][:rings[i].width()]
	}
	summers := make([]summer, j.Threads)
	defer func() {
		for _, s := range summers {
			s.release()
		}
	}()
	run := func(worker int, p *program, i int) error {
		s := &summers[worker]
		if s.workspace == nil {
			s.workspace, s.part = workspaces.Get().(*workspace), store[worker*width:][:width]
		}
		var kept *entries
		if plan.lasting {
			kept = &s.kept[i]
		}
		clear(s.part)
		rings[i].run(j.Context, s.workspace, p, kept, s.part)
		locks[i].Lock()
		rings[i].ring.Add(rows[i], rows[i], s.part)
		locks[i].Unlock()
		j.Advance(float64(len(p.gaps)) / float64(seq.Len*len(rings)))
		return j.Err()
	}

	var shared []*program
	if plan.shared {
		shared = make([]*program, seq.Blocks())
	}
	err := seq.Factor(j, func(worker int, block *sieve.Block) (err error) {
		p := summers[worker].emptyProgram(b, plan, len(rings))
		p.add(0, seq, block)
		if plan.shared {
			shared[block.First/sieve.BlockLen], summers[worker].program = p, nil
			return nil
		}
		for i := 0; i < len(rings) && err == nil; i++ {
			err = run(worker, p, i)
		}
		return err
	})
	if err == nil {
		err = j.For(len(shared)*len(rings), func(worker, task int) error { return run(worker, shared[task/len(rings)], task%len(rings)) })
	}
	if err != nil {
		return nil, err
	}
	for _, p := range shared {
		programs.Put(p)
	}
	for i, b := range rings {
		if b.moments != nil {
			b.ring.Add(rows[i], rows[i], rows[i]) // for ±s
		} else {
			b.ring.Mul(rows[i], rows[i], b.scale)
		}
	}
	return rows, nil
}

// emptyProgram is ready for the next block. A lasting dictionary slowly fills with rare prime powers,
// so now and then it too starts again.
func (s *summer) emptyProgram(b *Brackets, plan sumsPlan, rings int) *program {
	if s.program != nil && plan.lasting && s.program.dictionary.len() < plan.entries() {
		s.program.clearTerms()
		return s.program
	}
	if s.program == nil {
		s.program = programs.Get().(*program)
	}
	if plan.lasting && s.kept == nil {
		s.kept = make([]entries, rings)
	}
	for i := range s.kept {
		s.kept[i].known = 0
	}
	s.program.reset(b.shape.Function, b.weights != nil, plan.layout)
	s.program.onePrimeEach = b.weights != nil || b.moments != nil
	return s.program
}

func (s summer) release() {
	if s.workspace != nil {
		workspaces.Put(s.workspace)
	}
	if s.program != nil {
		programs.Put(s.program)
	}
}

// run adds the program's sums, not yet scaled, to its rows. The entries are those that earlier runs
// with the same dictionary and ring have left, or nil. It stops short if ctx is done.
func (b *Brackets) run(ctx context.Context, w *workspace, p *program, e *entries, rows []residue.Vec) {
	if e == nil {
		e, w.entries.known = &w.entries, 0
	}
	e.update(b, &p.dictionary, w)
	switch {
	case b.weights != nil:
		b.addWeighted(ctx, w, p, e, &rows[0])
	case b.moments != nil:
		b.addMoments(ctx, w, p, e, rows)
	default:
		b.addColumns(ctx, w, p, e, rows)
	}
}
