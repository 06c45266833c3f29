package sturm

import (
	"errors"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// Check tries the family's system modulo one 50-bit prime. It returns a fault.ErrCheck unless the
// rank is full and every spare row holds.
func (s *Solver) Check(j job.Job, family forms.Family) error {
	p := problem{s.k, family}
	if err := p.validateStored(); err != nil {
		return err
	}
	return s.checkModulo(j, p, residue.Primes(0, 1)[0])
}

// checkModulo must be given the same prime at every call, as the Solver keeps the residues.
func (s *Solver) checkModulo(j job.Job, p problem, prime uint64) error {
	ring := linalg.OnePrimeRing(j.Kernel, prime)
	return p.untilFullRank(func(rows []arith.Discriminant) error {
		values, err := s.modular.get(j, rows, func(ds []arith.Discriminant) ([]uint64, error) {
			vecs, err := newLValues(s.k, ds).modulo(j, ring, nil)
			if errors.Is(err, ErrUnlucky) {
				return nil, fault.Check("the system for %v cannot be tried modulo %d: %w", p, prime, err)
			}
			values := make([]uint64, len(vecs))
			for i, v := range vecs {
				values[i] = ring.Get(v)[0]
			}
			return values, err
		})
		if err != nil {
			return err
		}
		j.Reach(0.5)
		packed := linalg.NewPacked(ring, len(rows), p.unknowns())
		err = p.matrix(rows).visit(j, ring, func(i int, row []residue.Vec) {
			packed.SetRow(i, row, ring.Uint(values[i]*uint64(p.family.Factor(rows[i]))))
		})
		if err != nil {
			return err
		}
		defer j.Reach(1)
		return packed.Check(j)
	})
}

// verifiedRows is how many discriminants Verify tries, in case a column vanishes at one of them.
const verifiedRows = 3

// unusedRows lists discriminants beyond any that the system could have used.
func (p problem) unusedRows() []arith.Discriminant {
	used := max(p.rowLimit(), len(p.firstRows()))
	return p.discriminants(used + verifiedRows)[used:]
}

// Verify tests coefficients against the closed form, modulo eight primes, on discriminants that
// were not used to solve for them. A failure is a fault.ErrCheck.
func Verify(j job.Job, c *forms.Coefficients) error {
	p := problem{c.K, c.Family}
	if p.validate() != nil || len(c.Numerators) != p.unknowns() || slices.Contains(c.Numerators, nil) ||
		c.Denominator == nil || c.Denominator.Sign() <= 0 {
		return fault.Check("the coefficients for %v are malformed", p)
	}
	rows := p.unusedRows()
	return withLuckyRing(j.Kernel, func(ring *residue.Ring) error {
		values, err := newLValues(p.k, rows).modulo(j, ring, nil)
		if err != nil {
			return err
		}
		sums, entries := linalg.NewMatrix(len(rows), p.unknowns())
		if err := p.matrix(rows).eval(j, ring, entries); err != nil {
			return err
		}
		numerators := linalg.Reduce(ring, c.Numerators...)
		ring.Scale(values, values, linalg.Reduce(ring, c.Denominator)[0])
		for i, d := range rows {
			if !linalg.Equal(ring, ring.Dot(sums[i], numerators), ring.Times(values[i], ring.Int(int64(p.family.Factor(d))))) {
				return fault.Check("the coefficients for %v give a wrong value at D = %d", p, d)
			}
		}
		return nil
	})
}
