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

// A piece is a layout with its arrays.
type piece struct {
	layout
	links [][]link
	small *small

	// The sums modulo prime i start at plane i, and Horner's rule leaves the residues in that plane.
	sums  sheet
	chunk sheet // each stream starts with a window of zeros

	factors, divisorValues, spectra []uint64
	factored                        bool
	scratch                         []*scratch // by worker
}

// run finds the residues of all the values, a prime at a time.
func (l layout) run(j job.Job, arena *route.Arena) (route.Values, error) {
	p := l.newPiece(arena)
	p.scratch = make([]*scratch, j.Threads)
	sequence := ntt.Prime
	if l.transformSize == 0 {
		sequence = func(i int) uint64 { return residue.Primes(i, 1)[0] }
	}
	primes := l.moduli(l.primes, sequence)
	if l.alone != 0 {
		if err := p.sum(j, l.alone, 1, p.sums); err != nil {
			return nil, err
		}
		return p.openResidues, p.spotCheck(j)
	}
	basis := crt.NewBasis(primes)
	for i, prime := range primes {
		if err := p.sum(j.Part(1/float64(len(primes))), prime, basis.Inverses()[i], p.sums.from(i)); err != nil {
			return nil, err
		}
	}
	return p.exactValues(basis.Combiner(), newEulerCheck(l.k)), nil
}

// sum sets the first plane of sums to scale·L modulo a prime.
func (p *piece) sum(j job.Job, prime, scale uint64, sums sheet) error {
	pass, err := p.newPass(j, prime, scale)
	if err != nil {
		return err
	}
	add := pass.byAdditions()
	if p.transformSize != 0 {
		add = pass.byTransforms()
	}
	for firstRow := 0; firstRow < p.gapRows; firstRow += p.chunkRows {
		rows := min(p.chunkRows, p.gapRows-firstRow)
		if err := pass.fillChunk(j, firstRow, rows); err != nil {
			return err
		}
		j.Reach(float64(firstRow+rows/2) / float64(p.gapRows))
		if err := add(j, sums, firstRow, rows); err != nil {
			return err
		}
		j.Reach(float64(firstRow+rows) / float64(p.gapRows))
	}
	return nil
}

// horner is one step of Horner's rule, in some rows of a stream whose sums are complete. Taken from
// the last plane down, the steps replace sum 0 by Σ_a m^a·(sum a)/R^(a+1).
func (p *pass) horner(sums sheet, a, stream, from, to int) {
	mod, columns, period := p.modulus.Montgomery, p.shape.Columns, uint64(p.period)
	if a >= columns { // high halves wait for their low ones
		return
	}
	values := sums.stream(a, stream)[from:to]
	if a == columns-1 {
		for i, sum := range values {
			values[i] = mod.Mul(1, sum)
		}
	} else {
		first := uint64((p.firstRow+from)*p.period + p.sumClasses[stream])
		for i, above := range sums.stream(a+1, stream)[from:to] {
			values[i] = mod.MulAdd(above, first+uint64(i)*period, values[i])
		}
	}
	if p.planes > columns {
		halfway := p.modulus.Enter(1 << halfBits)
		for i, high := range sums.stream(columns+a, stream)[from:to] {
			values[i] = mod.Add(values[i], mod.Mul(mod.Mul(halfway, high), 1))
		}
	}
}

// place is where D is in a plane of the sums.
func (p *piece) place(d arith.Discriminant) int {
	m := d.Abs()
	row := m / transformPeriod // a division by a constant is much faster
	if p.period == additionPeriod {
		row = m / additionPeriod
	}
	return p.sumStream[int(m)-int(row)*p.period]*p.sums.stride + int(row) - p.firstRow
}

// fetch brings the residues of a part into the cache, many lines at once, where its rows would wait
// for each line in turn. The result only keeps the loads from being optimized away.
func (p *piece) fetch(part route.Span) (sum uint64) {
	from, to := int(part.Low)/p.period-p.firstRow, int(part.High)/p.period-p.firstRow
	for i := range p.primes * p.sums.streams {
		words := p.sums.stream(0, i)[from:to]
		for at := 0; at < len(words); at += 8 {
			sum += words[at]
		}
	}
	return sum
}

func (p *piece) exactValues(combiner *crt.Combiner, check *eulerCheck) route.Values {
	planeLen := p.sums.streams * p.sums.stride
	return func(_ job.Job, part route.Span) (route.Reader, error) {
		residues := make([]uint64, p.primes+1, p.primes+8) // the rest of a cache line is not shared
		residues[p.primes] = p.fetch(part)
		return func(d arith.Discriminant, value *big.Int) error {
			for i, at := 0, p.place(d); i < p.primes; i, at = i+1, at+planeLen {
				residues[i] = p.sums.words[at]
			}
			combiner.Combine(value, residues)
			return check.verify(d, value)
		}, nil
	}
}

func (p *piece) openResidues(job.Job, route.Span) (route.Reader, error) {
	return func(d arith.Discriminant, value *big.Int) error {
		value.SetUint64(p.sums.words[p.place(d)])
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
func (p *piece) spotCheck(j job.Job) error {
	count, modulus := p.spots()
	checked := map[uint64]bool{}
	for m := p.High; m >= p.Low && len(checked) < count; m-- {
		d := p.Discriminant(m)
		if checked[m%modulus] || !d.IsFundamental() || route.Exceptional(d, p.k) {
			continue
		}
		checked[m%modulus] = true
		value, err := p.request.Request.With(j.Quiet()).Value(d, p.k)
		if err != nil {
			return err
		}
		if new(big.Int).Mod(value.Num(), p.request.Modulus).Uint64() != p.sums.words[p.place(d)] {
			return fault.Check("the table's sums are wrong modulo %d at D = %d, k = %d; please report this", p.alone, d, p.k)
		}
	}
	return nil
}
