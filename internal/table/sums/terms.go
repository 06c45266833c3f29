package sums

import (
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// A block is the rows whose gaps are factored together. Its numbers, a stream after another, go
// through the vector kernels in groups that stay in the first-level cache.
const (
	blockNumbers = 8192 // about the most that are sieved together
	groupVecs    = 32
	groupLen     = groupVecs * residue.Lanes
)

// A pass finds Σ c_j·S_j over firstColumn ≤ j < columns, modulo one prime. It takes all the columns, or only one.
type pass struct {
	*piece
	modulus     arith.Modulus
	ring        residue.Uniform
	multipliers [][]residue.Vec
	constants   []residue.Vec // f_{k−2j−1}(0), or nil if the sums at squares are not wanted

	firstColumn, columns int
	planes               int // those of the layout, or fewer if the last columns are left out
}

// newPass prepares the prime of a ring, for the sum of all columns with the coefficients c.
func (p *piece) newPass(j job.Job, ring residue.Uniform, c []residue.Vec) (*pass, error) {
	modulus, twists := arith.NewModulus(ring.Moduli()[0]), p.twists()
	return &pass{piece: p, modulus: modulus, ring: ring, multipliers: p.multipliers(ring, modulus, c), columns: len(c), planes: p.planes},
		j.For(p.shape.Columns*len(twists), func(_, i int) error {
			column, twist := i/len(twists), i%len(twists)
			values := p.smallValues(column)[twist*p.small.size():][:p.small.size()]
			p.small.values(values, ring, modulus, uint64(int(p.k)-1-2*column), twists[twist])
			return nil
		})
}

// only is the pass for one column, which has a plane for each power of m in Q_j.
func (p pass) only(column int) *pass {
	p.firstColumn, p.columns, p.planes = column, column+1, column+1
	return &p
}

// smallValues is f_{k−2j−1} at the entries, for each twist in turn.
func (p *piece) smallValues(j int) []uint64 {
	return p.divisorValues[j*len(p.twists())*p.small.size():]
}

// scratch is one worker's memory for a block.
type scratch struct {
	numbers                []factorization
	factors                []uint64
	power, ratio, n, other []residue.Vec
	divisorSums            []residue.Vec // groupVecs for each j
}

func (p *piece) newScratch() *scratch {
	v := residue.MakeVecs((p.shape.Columns + 4) * groupVecs)
	return &scratch{
		make([]factorization, p.blockRows*p.period/p.level), make([]uint64, 2*p.blockLen()),
		v, v[groupVecs:], v[2*groupVecs:], v[3*groupVecs:], v[4*groupVecs:],
	}
}

// fillChunk sets the terms of so many rows from firstRow on.
func (p *pass) fillChunk(j job.Job, firstRow, rows int) error {
	for i := range p.planes * len(p.gapClasses) { // additions read up to a window beyond each end
		stream := p.chunk.stream(0, i)
		clear(stream[:window])
		clear(stream[window+rows:][:window])
	}
	length := p.blockLen()
	err := j.For(rows/p.blockRows, func(worker, block int) error {
		if p.scratch[worker] == nil {
			p.scratch[worker] = p.newScratch()
		}
		s, row := p.scratch[worker], block*p.blockRows
		factors := s.factors
		if p.keepFactors {
			factors = p.factors[2*length*block:]
		}
		entries, large := factors[:length], factors[length:][:length]
		if !p.factored {
			p.factorBlock(entries, large, s.numbers, firstRow+row)
		}
		for from := 0; from < length && j.Err() == nil; from += groupLen {
			to := min(from+groupLen, length)
			p.divisorSums(entries[from:to], large[from:to], s)
			p.fillGroup(firstRow, row, from, to, s)
		}
		return j.Err()
	})
	p.factored = p.keepFactors
	if p.constants != nil && firstRow == 0 && p.gapClasses[0] == 0 {
		p.setConstantTerms()
	}
	return err
}

// setConstantTerms corrects the terms at the gap 0, which the sieve takes for 1. Only n^0 counts there,
// so V_a(0) = c_a·q_{a,0}·f_{k−2a−1}(0).
func (p *pass) setConstantTerms() {
	for a := range p.columns {
		var term uint64
		if a >= p.firstColumn {
			term = p.ring.Get(p.ring.Times(p.multipliers[a][a], p.constants[a]))[0]
		}
		p.chunk.stream(a, 0)[window] = term
	}
}

// gather sets the lanes of dst to the values at one layer of the entries.
func gather(dst []residue.Vec, values, entries []uint64, layer int) {
	shift := layer * entryBits & 63
	for i := range dst {
		e, v := (*[residue.Lanes]uint64)(entries[i*residue.Lanes:]), &dst[i]
		v[0], v[1] = values[e[0]>>shift&entryMask], values[e[1]>>shift&entryMask]
		v[2], v[3] = values[e[2]>>shift&entryMask], values[e[3]>>shift&entryMask]
		v[4], v[5] = values[e[4]>>shift&entryMask], values[e[5]>>shift&entryMask]
		v[6], v[7] = values[e[6]>>shift&entryMask], values[e[7]>>shift&entryMask]
	}
}

// divisorSums sets the scratch to f_{k−2j−1}(n) for each j, at the numbers of a group.
func (p *pass) divisorSums(entries, large []uint64, s *scratch) {
	ring, columns, count := p.ring, p.columns, len(entries)/residue.Lanes
	power, ratio, other := s.power[:count], s.ratio[:count], s.other[:count]
	ring.SetAll(ratio, large)
	ring.Pow(power, ratio, uint64(int(p.k)+1-2*columns))
	if p.twisted() {
		signs := [2]uint64{ring.One()[0], ring.Int(-1)[0]}
		for i := range other {
			for lane, q := range (*[residue.Lanes]uint64)(large[i*residue.Lanes:]) {
				other[i][lane] = signs[q>>1&1]
			}
		}
		ring.Mul(power, power, other)
	}
	if columns-p.firstColumn > 1 {
		ring.Mul(ratio, ratio, ratio)
	}
	var used uint64 // a layer of this is 1 if that layer is 1 in every number, and can be skipped
	for _, e := range entries {
		used |= e
	}
	for j := columns - 1; j >= p.firstColumn; j-- { // power is χ(q)·q^(k−2j−1) for the large prime q
		f, values := s.divisorSums[j*groupVecs:][:count], p.smallValues(j)
		gather(f, values, entries, 0)
		for layer := 1; layer < layers && used>>(layer*entryBits) > 1; layer++ {
			gather(other, values, entries, layer)
			ring.Mul(f, f, other)
		}
		ring.Mul(other, f, power)
		ring.Add(f, f, other)
		if j > p.firstColumn {
			ring.Mul(power, power, ratio)
		}
	}
}

// fillGroup stores each V_a, as residues from 0 to p − 1, for a group: the numbers with indices from ≤ i < to
// in a block. The block starts at blockRow of the chunk, and the chunk at firstRow.
func (p *pass) fillGroup(firstRow, blockRow, from, to int, s *scratch) {
	ring, columns := p.ring, p.columns
	n, v := s.n[:(to-from)/residue.Lanes], s.other[:(to-from)/residue.Lanes]
	run := min(p.blockRows, groupLen) // so many consecutive numbers belong to the same stream
	if columns > 1 {
		var words [groupLen]uint64
		for at := from; at < to; at += run {
			first := ((firstRow+blockRow+at%p.blockRows)*p.period + p.gapClasses[at/p.blockRows]) / p.level
			for i, step := 0, p.period/p.level; i < run; i++ {
				words[at-from+i] = uint64(first + i*step)
			}
		}
		ring.SetAll(n, words[:])
	}
	last := s.divisorSums[(columns-1)*groupVecs:][:len(n)]
	for a := columns - 1; a >= 0; a-- {
		if a < p.firstColumn { // with only the column j, V_a is a multiple of n^(j−a)·f
			ring.Mul(last, last, n)
		}
		ring.Scale(v, last, p.multipliers[columns-1][a])
		for j := columns - 2; j >= max(a, p.firstColumn); j-- { // Horner's rule in n
			ring.Mul(v, v, n)
			ring.AddScaled(v, s.divisorSums[j*groupVecs:], p.multipliers[j][a])
		}
		terms := ring.GetAll(v)
		for at, stream, row := 0, from/p.blockRows, window+blockRow+from%p.blockRows; at < len(terms); at, stream = at+run, stream+1 {
			lows := p.chunk.stream(a, stream)[row:][:run]
			copy(lows, terms[at:])
			if p.planes > columns {
				highs := p.chunk.stream(columns+a, stream)[row:]
				for i, term := range lows {
					lows[i], highs[i] = term&(1<<halfBits-1), term>>halfBits
				}
			}
		}
	}
}
