package cusp

import (
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
)

// spots is the number of values in a piece that are compared with single ones: one for each class modulo 16.
const spots = 8

// A mixture is the base family's formula modulo one prime: e_i(n) = Σ_j vectors[i][j]·S_{j+1}(n). The
// vectors are in Montgomery's form.
type mixture struct {
	arith.Modulus
	vectors [][]uint64
	index   int // of the prime, in the sequence ntt.Prime
}

// dot is Σ a[i]·b[i]/R for residues, with one reduction.
func dot(m arith.Montgomery, a, b []uint64) uint64 {
	if len(a) == 1 {
		return m.Mul(a[0], b[0])
	}
	var high, low, carry uint64
	for i, x := range a {
		h, l := bits.Mul64(x, b[i])
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
	}
	return m.Add(high, m.Mul(1, low))
}

// scaled is the mixture for scale·e(n).
func (m mixture) scaled(scale uint64) mixture {
	vectors, factor := make([][]uint64, len(m.vectors)), m.Enter(scale)
	for i, vector := range m.vectors {
		for _, x := range vector {
			vectors[i] = append(vectors[i], m.Mul(x, factor))
		}
	}
	m.vectors = vectors
	return m
}

// findPrimes makes sure of so many mixtures. It passes over the unlucky primes.
func (l *listing) findPrimes(j job.Job, count int) error {
	index := 0
	if len(l.primes) > 0 {
		index = l.primes[len(l.primes)-1].index + 1
	}
	for ; len(l.primes) < count; index++ {
		p := ntt.Prime(index)
		r, err := l.reduce(j, l.base, []uint64{p})
		if err != nil {
			return err
		} else if r == nil {
			continue
		}
		m := mixture{arith.NewModulus(p), make([][]uint64, l.dim), index}
		for i, vector := range r.vectors {
			for _, x := range vector[1:] {
				m.vectors[i] = append(m.vectors[i], m.Enter(r.ring().Get(x)[0]))
			}
		}
		l.primes = append(l.primes, m)
	}
	return nil
}

// A piece is consecutive n whose bracket sums are in memory, modulo some primes.
type piece struct {
	*space
	route.Span
	sums.Residues
	mixtures []mixture // scaled for the combiner
	combiner *crt.Combiner
}

// piece finds the sums of a plan, checks them, and delivers their rows. The sums take the given share of the time.
func (l *listing) piece(j job.Job, plan sums.SeparatePlan, share float64) error {
	j.Explain("n from %d to %d: %s; the family %v, modulo %d primes; each value is checked by its bound and a spare prime, "+
		"and the piece by Hecke relations", plan.Low, plan.High, plan.Name, l.base, plan.Primes)
	p, err := l.newPiece(j.Part(share), plan)
	if err != nil {
		return err
	}
	if l.ledger == nil {
		l.ledger = l.newLedger(l.primes[0])
	}
	if err := l.ledger.enter(j, p.Span, p.Read); err != nil {
		return err
	}
	if err := p.spotCheck(j.Quiet(), l.classes); err != nil {
		return err
	}
	var oddPrimes []uint32
	if l.rows != every {
		oddPrimes = arith.AppendPrimes(nil, 3, arith.Isqrt(p.High)+1)
	}
	readers, grain := make([]*reader, j.Threads), l.grain(l.readSeconds(plan.Primes))
	return l.inOrder(j.Part(1-share), j.Threads, p.Span, grain, func(_ job.Job, worker int, part route.Span, to sink) error {
		if readers[worker] == nil {
			readers[worker] = p.newReader()
		}
		return readers[worker].fill(l, part, oddPrimes, to)
	})
}

func (l *listing) newPiece(j job.Job, plan sums.SeparatePlan) (*piece, error) {
	if err := l.findPrimes(j, plan.Primes); err != nil {
		return nil, err
	}
	primes := make([]uint64, plan.Primes)
	for i := range primes {
		primes[i] = l.primes[i].P
	}
	residues, err := plan.Run(j, &l.arena, primes)
	basis := crt.NewBasis(primes)
	p := &piece{space: l.space, Span: plan.Span, Residues: residues, combiner: basis.Combiner()}
	for i, inverse := range basis.Inverses() {
		p.mixtures = append(p.mixtures, l.primes[i].scaled(inverse))
	}
	return p, err
}

// spotCheck tests the last relations of T_3 whose top is in the piece, with single values for their lower
// members. The ledger may never see those, or not before the piece's rows are delivered.
func (p *piece) spotCheck(j job.Job, classes sums.Classes) error {
	if p.Low == 1 {
		return nil
	}
	r := p.newReader()
	for n := p.High / 9; 9*n >= p.Low && n+2*spots > p.High/9; n-- {
		if !classes.Has(n) {
			continue
		}
		at, err := p.at(j, n, false)
		if err != nil {
			return err
		}
		below, err := p.at(j, p.three.below(n), false)
		if err != nil {
			return err
		}
		if err := r.read(9 * n); err != nil {
			return err
		}
		if !equalRows(r.e, p.three.above(n, at, below)) {
			return p.three.broken(n)
		}
	}
	return nil
}

// A reader turns a piece's residues into e(n), for one goroutine.
type reader struct {
	*piece
	e           row
	sums, mixed []uint64
	ceiling     uint64 // of the n for which
	mostBits    []int  // these are the bounds
	sieve       route.Sieve
	fetched     uint64
}

func (p *piece) newReader() *reader {
	const line = 8 // words, so that no other goroutine writes to the same cache lines
	words := make([]uint64, line+(p.dim+1)*len(p.mixtures)+1+line)[line:]
	count := p.dim * len(p.mixtures)
	return &reader{piece: p, e: newRow(p.dim), sums: words[:count], mixed: words[count:][:len(p.mixtures)+1], mostBits: make([]int, p.dim)}
}

// read sets r.e to e(n), and checks its bound.
func (r *reader) read(n uint64) error {
	if ceiling := n | (1<<bits.Len64(n)-1)>>7; ceiling != r.ceiling { // under 2% above n
		r.ceiling = ceiling
		for i := range r.mostBits {
			r.mostBits[i] = r.bits(i, min(ceiling, r.High))
		}
	}
	r.Read(r.sums, n)
	for i, e := range r.e {
		for prime := range r.mixtures {
			m := &r.mixtures[prime]
			r.mixed[prime] = dot(m.Montgomery, m.vectors[i], r.sums[prime*len(r.e):])
		}
		r.combiner.Combine(e, r.mixed)
		if e.BitLen() > r.mostBits[i] {
			return r.beyondBound(n)
		}
	}
	return nil
}

// fill gives the rows of a part to a sink. Unless every n has a row, the odd primes reach √n.
func (r *reader) fill(l *listing, part route.Span, oddPrimes []uint32, to sink) error {
	r.fetched = r.Fetch(part)
	give := func(n uint64) error {
		if err := r.read(n); err != nil {
			return err
		}
		return to.add(n, r.e)
	}
	var err error
	if l.rows == every {
		for n := part.Low; n <= part.High && err == nil; n++ {
			if l.classes.Has(n) {
				err = give(n)
			} else {
				to.addZero(n)
			}
		}
		return err
	}
	part.K = r.k // for the sign of D; the order of a summary's rows does not matter
	for _, d := range r.sieve.Fundamentals(part, oddPrimes) {
		if err == nil && l.classes.Has(d.Abs()) {
			err = give(d.Abs())
		}
	}
	return err
}
