package hecke

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

const (
	smoothBound = 7    // the primes up to this are looked up together
	tableLen    = 1024 // σ of a number below this is looked up
	batchLen    = 128  // so many larger primes are raised to their power together, in the first-level cache
)

// A sigma is the function σ(n) = Σ_{d|n} ψ(d)·d^(k−1) in one ring.
type sigma struct {
	ring     *residue.Ring
	exponent uint64        // k − 1
	psi      []residue.Vec // one period
	table    []residue.Vec // σ(n) for n < tableLen
}

func (s space) newSigma(e *embedding) sigma {
	psi := e.period(s.psi)
	return sigma{e.ring, uint64(s.K - 1), psi, divisorSums(e.ring, psi, []residue.Vec{e.ring.One()}, int(s.K), tableLen)}
}

// ofPower is σ(p^e) = 1 + x + … + x^e, with x = ψ(p)·p^(k−1).
func (s sigma) ofPower(p uint64, e uint16) residue.Vec {
	var x residue.Vec
	if p < tableLen {
		x = s.ring.Minus(s.table[p], s.ring.One())
	} else {
		x = s.ring.Times(progressionPowers(s.ring, p, 0, 1, s.exponent)[0], s.psi[p%uint64(len(s.psi))])
	}
	sum := s.ring.One()
	for range e {
		sum = s.ring.Plus(s.ring.Times(sum, x), s.ring.One())
	}
	return sum
}

// A factorList holds the prime powers of a block's values, sorted by how σ is found for them. It is
// made once for all rings. Each thread has its own.
type factorList struct {
	smooth []uint32       // for each value, as much of its Block.Smooth as the table holds
	small  []residue.Pair // a value's place, and a further prime power in the table
	primes []uint64       // the larger primes that divide a value once
	places []uint32       // the place of that value
	rare   []sieve.Hit    // the larger powers

	products, bases, powers []residue.Vec // scratch
}

func newFactorList() *factorList {
	return &factorList{products: residue.MakeVecs(sieve.BlockLen), bases: residue.MakeVecs(batchLen), powers: residue.MakeVecs(batchLen)}
}

// set takes in a block.
func (l *factorList) set(block *sieve.Block) {
	l.smooth, l.small, l.primes, l.places, l.rare = l.smooth[:0], l.small[:0], l.primes[:0], l.places[:0], l.rare[:0]
	for _, hit := range block.Hits {
		switch {
		case hit.E > 1:
			l.addPower(hit)
		case hit.P < tableLen:
			l.small = append(l.small, residue.Pair{Dst: uint32(hit.Term), Src: hit.P})
		default:
			l.primes, l.places = append(l.primes, uint64(hit.P)), append(l.places, uint32(hit.Term))
		}
	}
	for i, smooth := range block.Smooth {
		for p := uint64(2); smooth >= tableLen; p++ {
			hit := sieve.Hit{P: uint32(p), Term: uint16(i)}
			for ; smooth%p == 0; smooth /= p {
				hit.E++
			}
			l.addPower(hit)
		}
		l.smooth = append(l.smooth, uint32(smooth))
		if rest := block.Rest[i]; rest > 1 {
			l.primes, l.places = append(l.primes, rest), append(l.places, uint32(i))
		}
	}
}

// addPower lists a prime power with any exponent.
func (l *factorList) addPower(hit sieve.Hit) {
	if power := (arith.PrimePower{P: uint64(hit.P), E: int(hit.E)}).Value(); power < tableLen {
		l.small = append(l.small, residue.Pair{Dst: uint32(hit.Term), Src: uint32(power)})
	} else {
		l.rare = append(l.rare, hit)
	}
}

// sum is Σ σ(n) over the block's values.
func (l *factorList) sum(s sigma) (total residue.Vec) {
	ring, products := s.ring, l.products[:len(l.smooth)]
	residue.Fill(products, ring.One())
	for _, hit := range l.rare {
		products[hit.Term] = ring.Times(products[hit.Term], s.ofPower(uint64(hit.P), hit.E))
	}
	ring.MulIndexed(products, s.table, l.small)
	for first := 0; first < len(l.primes); first += batchLen {
		primes := l.primes[first:min(first+batchLen, len(l.primes))]
		bases, powers := l.bases[:len(primes)], l.powers[:len(primes)]
		ring.Load(bases, primes)
		ring.Pow(powers, bases, s.exponent)
		for i, p := range primes {
			bases[i] = s.psi[p%uint64(len(s.psi))]
		}
		ring.Mul(powers, powers, bases)
		ring.MulPowers(products, powers, bases, l.places[first:][:len(primes)]) // σ(p) = 1 + ψ(p)·p^(k−1)
	}
	ring.DotIndexed(&total, products, s.table, l.smooth)
	return total
}

// sigmaSums is Σ σ((m − s²)/4) over the integers s with s² < m and 4 | m − s², in each ring. The lists are the
// threads' scratch, nil until they are needed.
func sigmaSums(j job.Job, sigmas []sigma, lists []*factorList, m uint64) ([]residue.Vec, error) {
	seq, parts := sieve.Inside(m, 4), residue.MakeVecs(j.Threads*len(sigmas))
	seq.SmoothBound = smoothBound
	err := seq.Factor(j, func(worker int, block *sieve.Block) error {
		if lists[worker] == nil {
			lists[worker] = newFactorList()
		}
		list, part := lists[worker], parts[worker*len(sigmas):]
		add := func(block *sieve.Block, times int64) {
			list.set(block)
			for i, s := range sigmas {
				part[i] = s.ring.Plus(part[i], s.ring.Times(list.sum(s), s.ring.Int(times)))
			}
		}
		add(block, 2) // each s stands for −s too
		if seq.S(block.First) == 0 {
			add(block.FirstOnly(), -1)
		}
		j.Advance(float64(len(block.Values)) / float64(seq.Len))
		return j.Err()
	})
	sums := parts[:len(sigmas)]
	for at := len(sigmas); at < len(parts); at++ {
		i := at % len(sigmas)
		sums[i] = sigmas[i].ring.Plus(sums[i], parts[at])
	}
	return sums, err
}
