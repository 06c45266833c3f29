package sums

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
)

// run finds the residues of all the values, a prime at a time.
func (f *Formula) run(j job.Job, l layout, arena *route.Arena) (route.Values, error) {
	p := l.newPiece(arena, j.Threads)
	sequence := ntt.Prime
	if l.transformSize == 0 {
		sequence = func(i int) uint64 { return residue.Primes(i, 1)[0] }
	}
	primes := f.moduli(l.primes, sequence)
	if l.alone != 0 {
		if err := f.sum(j, p, l.alone, 1, p.sums); err != nil {
			return nil, err
		}
		return p.openResidues, f.spotCheck(j, p)
	}
	basis := crt.NewBasis(primes)
	for i, prime := range primes {
		if err := f.sum(j.Part(1/float64(len(primes))), p, prime, basis.Inverses()[i], p.sums.from(i)); err != nil {
			return nil, err
		}
	}
	return p.exactValues(basis.Combiner(), newEulerCheck(l.k)), nil
}

// sum sets the first plane of sums to scale·L modulo a prime.
func (f *Formula) sum(j job.Job, p *piece, prime, scale uint64, sums sheet) error {
	ring := residue.NewUniform(j.Kernel, prime)
	pass, err := p.newPass(j, ring, f.scaled(ring, scale))
	if err != nil {
		return err
	}
	return pass.sum(j, sums)
}

func (p *piece) exactValues(combiner *crt.Combiner, check *eulerCheck) route.Values {
	planeLen := p.sums.streams * p.sums.stride
	return func(_ job.Job, part route.Span) (route.Reader, error) {
		residues := make([]uint64, p.primes+1, p.primes+8) // the rest of a cache line is not shared
		residues[p.primes] = p.fetch(part)
		return func(d arith.Discriminant, value *big.Int) error {
			for i, at := 0, p.place(d.Abs()); i < p.primes; i, at = i+1, at+planeLen {
				residues[i] = p.sums.words[at]
			}
			combiner.Combine(value, residues)
			return check.verify(d, value)
		}, nil
	}
}

func (p *piece) openResidues(job.Job, route.Span) (route.Reader, error) {
	return func(d arith.Discriminant, value *big.Int) error {
		value.SetUint64(p.sums.words[p.place(d.Abs())])
		return nil
	}, nil
}

// spots says how many values spotCheck tries: one in each of count classes of |D| modulo the modulus. With
// additions these are an odd and an even |D|, which together have a term for every s. With transforms there
// is one for each stream of sums, since each stream is a separate product of series.
func (l layout) spots() (count int, modulus uint64) {
	if l.transformSize == 0 {
		return 2, 2
	}
	return len(l.sumClasses), uint64(l.period)
}

// spotCheck compares some residues, at the greatest |D|, with the full values.
func (f *Formula) spotCheck(j job.Job, p *piece) error {
	count, modulus := p.spots()
	checked := map[uint64]bool{}
	for m := p.High; m >= p.Low && len(checked) < count; m-- {
		d := p.Discriminant(m)
		if checked[m%modulus] || !d.IsFundamental() || route.Exceptional(d, p.k) {
			continue
		}
		checked[m%modulus] = true
		value, err := f.request.Request.With(j.Quiet()).Value(d, p.k)
		if err != nil {
			return err
		}
		if new(big.Int).Mod(value.Num(), f.request.Modulus).Uint64() != p.sums.words[p.place(d.Abs())] {
			return fault.Check("the table's sums are wrong modulo %d at D = %d, k = %d; please report this", p.alone, d, p.k)
		}
	}
	return nil
}
