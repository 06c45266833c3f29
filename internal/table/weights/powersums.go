package weights

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
)

// powerSumsCost is that of the cheaper way to so many S_k, and whether that is the chirp transform.
func (s residueSeries) powerSumsCost(j job.Job, classes, count int) (cost job.Cost, chirp bool) {
	kernel := j.Kernel
	if s.P>>residue.PrimeBits != 0 {
		kernel = job.Portable
	}
	direct := job.Cost{
		Seconds: float64(classes) * (perClass + float64(count)*perClassAndPower*kernel.Cost(residue.Lanes)),
		Bytes:   16 * float64(count*j.Threads),
	}
	if s.P > maxTerms {
		return direct, false
	}
	length := int(s.P/2) + count
	transform := ntt.ProductCost(j, s.P, length).Plus(job.Cost{Seconds: perChirpTerm * float64(length), Bytes: 24 * float64(length)})
	if transform.Seconds < direct.Seconds {
		return transform, true
	}
	return direct, false
}

// powerSums lists the S_k by weight, as least residues.
func (b *bernoulli) powerSums(j job.Job) ([]uint64, error) {
	if b.d == 1 {
		sums, half := make([]uint64, b.count()), b.Enter(b.P/2+1)
		for i := range sums {
			k := 2 * (i + 1)
			sums[i] = b.Mul(b.Mul(half, uint64(k)), b.Mul(b.factorial[k], b.overFactorial[k+1]))
		}
		return sums, nil
	}
	if _, chirp := b.powerSumsCost(j, len(b.classes), b.count()); chirp {
		return b.chirpSums(j)
	}
	return b.directSums(j)
}

// directSums adds up the powers of each F − 2c, with consecutive weights in the lanes.
func (b *bernoulli) directSums(j job.Job) ([]uint64, error) {
	ring, vecs := residue.NewUniform(j.Kernel, b.P), route.CeilDiv(b.count(), residue.Lanes)
	memory := residue.MakeVecs(2 * vecs * j.Threads) // for each worker, its sums and then the powers
	size := int(math.Ceil(1e4 / float64(vecs)))
	err := j.For(route.CeilDiv(len(b.classes), size), func(worker, task int) error {
		sums, powers := memory[2*worker*vecs:][:vecs], memory[(2*worker+1)*vecs:][:vecs]
		for c := task * size; c < min((task+1)*size, len(b.classes)); c++ {
			y := b.Enter(b.d.Abs() - 2*uint64(c))
			var start [residue.Lanes]uint64
			term, square := b.Mul(b.Power(y, b.first), b.Leave(b.EnterSigned(b.classes[c]))), b.Mul(y, y)
			for lane := range start {
				start[lane], term = term, b.Mul(term, square)
			}
			ring.Powers(powers, ring.Set(start), ring.Uint(b.Leave(b.Power(square, residue.Lanes))))
			ring.Add(sums, sums, powers)
		}
		j.Advance(float64(size) / float64(len(b.classes)))
		return nil
	})
	for worker := 1; worker < j.Threads; worker++ {
		ring.Add(memory[:vecs], memory, memory[2*worker*vecs:])
	}
	return ring.GetAll(memory[:vecs])[:b.count()], err
}

// chirpSums writes each F − 2c as ±g^e, for a primitive root g and e < (p − 1)/2. With w = g², the sum
// of weight first + 2i is then Σ_e W_e·w^(ei). As ei = C(e+i, 2) − C(e, 2) − C(i, 2), that is one
// product of polynomials (Bluestein's chirp transform).
func (b *bernoulli) chirpSums(j job.Job) ([]uint64, error) {
	half, count := int(b.P/2), b.count()
	g := b.Enter(arith.PrimitiveRoot(b.P))
	w := b.Mul(g, g)
	up, down := b.chirp(w, 1, half+count-1), b.chirp(b.Invert(w), b.One, max(half, count))

	// class is the sum of χ(a) where F − 2a ≡ y.
	conductor, overTwo := b.d.Abs()%b.P, b.Enter(b.P/2+1)
	class := func(y uint64) int64 {
		if c := b.Mul(overTwo, b.Sub(conductor, y)); c < uint64(len(b.classes)) {
			return b.classes[c]
		}
		return 0
	}
	reversed, sign := make([]uint64, half), 2*int64(b.first)-3 // χ(−1)
	for e, y := 0, uint64(1); e < half; e, y = e+1, b.Mul(y, g) {
		term := b.Mul(b.EnterSigned(class(y)+sign*class(b.P-y)), b.Power(b.Enter(y), b.first))
		reversed[half-1-e] = b.Leave(b.Mul(term, down[e]))
	}
	product, err := ntt.Product(j.Quiet(), b.P, reversed, up, half+count-1)
	if err != nil {
		return nil, err
	}
	sums := product[half-1:]
	for i := range sums {
		sums[i] = b.Mul(sums[i], down[i])
	}
	return sums, nil
}

// chirp lists start·w^C(i, 2) for i < n, given w in the form of the modulus.
func (s residueSeries) chirp(w, start uint64, n int) []uint64 {
	list := make([]uint64, n)
	for i, ratio := 0, s.One; i < n; i, ratio = i+1, s.Mul(ratio, w) {
		list[i], start = start, s.Mul(start, ratio)
	}
	return list
}
