package sturm

import (
	"context"
	"errors"
	"sync"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// System is a family's system at any weight, sieved once to be solved modulo many rings. It is safe for
// concurrent use.
type System struct {
	problem problem
	invalid error
	first   *modularSystem

	mutex    sync.Mutex
	fullRank *modularSystem // with enough rows for full rank over the rationals; found if a ring lacks it
}

// NewSystem prepares the family's system. If there is none at this weight, SolveMod says so.
func NewSystem(k arith.Weight, family forms.Family) *System {
	p := problem{k, family}
	if err := p.validate(); err != nil {
		return &System{invalid: err}
	}
	return &System{problem: p, first: p.modularSystem(p.firstRows())}
}

// SolveMod returns the coefficients modulo the ring, whose moduli are primes above 2k, in the order
// of the columns and with every spare row checked. The error is ErrUnlucky if some prime will not
// do, and a fault.ErrCheck if the system is singular or inconsistent.
func (s *System) SolveMod(ctx context.Context, ring *residue.Ring) ([]residue.Vec, error) {
	if s.invalid != nil {
		return nil, s.invalid
	}
	j, system := job.New(ctx).WithThreads(1).WithKernel(ring.Kernel()), s.first
	c, err := system.solve(j, ring)
	if errors.Is(err, linalg.ErrSingular) {
		if system, err = s.findFullRank(j); err != nil {
			return nil, err
		}
		c, err = system.solve(j, ring)
		if errors.Is(err, linalg.ErrSingular) {
			return nil, ErrUnlucky
		}
	}
	return c, s.problem.explain(err, len(system.factors))
}

func (s *System) findFullRank(j job.Job) (*modularSystem, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.fullRank != nil {
		return s.fullRank, nil
	}
	err := s.problem.untilFullRank(func(rows []arith.Discriminant) error {
		system := s.problem.modularSystem(rows)
		return withLuckyRing(j.Kernel, func(ring *residue.Ring) error {
			_, err := system.solve(j, ring)
			if err == nil {
				s.fullRank = system
			}
			return err
		})
	})
	return s.fullRank, err
}

// A modularSystem has a fixed list of rows.
type modularSystem struct {
	unknowns int
	values   lValues
	factors  []uint64
	sums     *matrix // nil if beginsClosedForm: the values then give the matrix too
}

// beginsClosedForm reports whether the family's columns are the first ones of the closed form.
func (p problem) beginsClosedForm() bool { return p.family == forms.BaseFamily(p.k) }

func (p problem) modularSystem(rows []arith.Discriminant) *modularSystem {
	s := &modularSystem{unknowns: p.unknowns(), values: newLValues(p.k, rows), factors: make([]uint64, len(rows))}
	for i, d := range rows {
		s.factors[i] = uint64(p.family.Factor(d))
	}
	if !p.beginsClosedForm() {
		s.sums = p.matrix(rows)
	}
	return s
}

func (s *modularSystem) solve(j job.Job, ring *residue.Ring) ([]residue.Vec, error) {
	a, entries := linalg.NewMatrix(len(s.factors), s.unknowns)
	var keep func(int, []residue.Vec)
	if s.sums == nil {
		keep = func(i int, row []residue.Vec) { copy(a[i], row) }
	}
	b, err := s.values.modulo(j, ring, keep)
	if err == nil && s.sums != nil {
		err = s.sums.eval(j, ring, entries)
	}
	if err != nil {
		return nil, err
	}
	factors := residue.MakeVecs(len(b))
	ring.Load(factors, s.factors)
	ring.Mul(b, b, factors)
	lu, err := linalg.Factor(j, ring, a)
	if err != nil {
		return nil, err
	}
	return lu.Solve(b)
}

// SolveAgain compares exact coefficients with those that SolveMod finds, which takes no lifting and no
// reconstruction of fractions. A difference is a fault.ErrCheck.
func SolveAgain(j job.Job, c *forms.Coefficients) error {
	system := NewSystem(c.K, c.Family)
	return withLuckyRing(j.Kernel, func(ring *residue.Ring) error {
		again, err := system.SolveMod(j, ring)
		if err != nil {
			return err
		}
		ring.Scale(again, again, linalg.Reduce(ring, c.Denominator)[0])
		for i, numerator := range linalg.Reduce(ring, c.Numerators...) {
			if !linalg.Equal(ring, numerator, again[i]) {
				return fault.Check("solving again for %v gives another c_%d; please report this", system.problem, c.Family.Column(i))
			}
		}
		return nil
	})
}
