package sturm

import (
	"context"
	"errors"
	"sync"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// System is a family's system, sieved once to be solved modulo many rings. It is safe for
// concurrent use.
type System struct {
	problem problem
	invalid error
	first   *modularSystem
	// fullRank finds the rows that give full rank over the rationals, should a ring lack it.
	fullRank func() (*modularSystem, error)
}

// NewSystem prepares the family's system. If there is none at this weight, SolveMod says so.
func NewSystem(k arith.Weight, family forms.Family) *System {
	p := problem{k, family}
	if err := p.validate(); err != nil {
		return &System{invalid: err}
	}
	return &System{problem: p, first: p.modularSystem(p.firstRows()), fullRank: sync.OnceValues(p.fullRankSystem)}
}

// SolveMod returns the coefficients modulo the ring, whose moduli are primes above 2k, in the order
// of the columns and with every spare row checked. The error is ErrUnlucky if some prime will not
// do, and a fault.ErrCheck if the system is singular or inconsistent.
func (s *System) SolveMod(ctx context.Context, ring *residue.Ring) ([]residue.Vec, error) {
	if s.invalid != nil {
		return nil, s.invalid
	}
	system := s.first
	c, err := system.solve(ctx, ring)
	if errors.Is(err, linalg.ErrSingular) {
		if system, err = s.fullRank(); err != nil {
			return nil, err
		}
		if c, err = system.solve(ctx, ring); errors.Is(err, linalg.ErrSingular) {
			return nil, ErrUnlucky
		}
	}
	return c, s.problem.explain(err, len(system.factors))
}

func (p problem) fullRankSystem() (system *modularSystem, err error) {
	err = p.untilFullRank(func(rows []arith.Discriminant) error {
		system = p.modularSystem(rows)
		return withLuckyRing(job.Auto, 0, 1, func(ring *residue.Ring) error {
			_, err := system.solve(context.Background(), ring)
			return err
		})
	})
	return system, err
}

// A modularSystem has a fixed list of rows.
type modularSystem struct {
	unknowns int
	values   lValues
	factors  []uint64
	sums     *table // nil where the rows begin those of the closed form
}

// beginsClosedForm reports whether the family's columns are the first ones of the closed form.
func (p problem) beginsClosedForm() bool { return p.family == forms.BaseFamily(p.k) }

func (p problem) modularSystem(rows []arith.Discriminant) *modularSystem {
	s := &modularSystem{unknowns: p.unknowns(), values: newLValues(p.k, rows), factors: make([]uint64, len(rows))}
	for i, d := range rows {
		s.factors[i] = uint64(p.family.Factor(d))
	}
	if !p.beginsClosedForm() {
		s.sums = p.table(rows)
	}
	return s
}

func (s *modularSystem) solve(ctx context.Context, ring *residue.Ring) ([]residue.Vec, error) {
	a, entries := linalg.NewMatrix(len(s.factors), s.unknowns)
	var keep func(int, []residue.Vec)
	if s.sums == nil {
		keep = func(i int, row []residue.Vec) { copy(a[i], row) }
	}
	b, err := s.values.modulo(ctx, ring, 1, keep)
	if err == nil && s.sums != nil {
		err = s.sums.eval(ctx, ring, entries)
	}
	if err != nil {
		return nil, err
	}
	factors := residue.MakeVecs(len(b))
	ring.Load(factors, s.factors)
	ring.Mul(b, b, factors)
	lu, err := linalg.Factor(ctx, ring, a)
	if err != nil {
		return nil, err
	}
	return lu.Solve(b)
}
