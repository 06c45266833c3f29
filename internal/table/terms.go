package table

import "github.com/quadl/quadl/internal/num/residue"

// A pass is the formula modulo one prime, which fills every lane of its ring.
type pass struct {
	*formula
	modulus modulus
	ring    *residue.Ring
	weights [][]residue.Vec
	small   [][]uint64 // f_{k−2j−1} at the entries, for each j
}

// scratch is one worker's vectors for a group.
type scratch struct {
	power, ratio, n, other []residue.Vec
	divisorSums            []residue.Vec // groupVecs for each j
}

func newScratch(columns int) *scratch {
	v := residue.MakeVecs((columns + 4) * groupVecs)
	return &scratch{v, v[groupVecs:], v[2*groupVecs:], v[3*groupVecs:], v[4*groupVecs:]}
}

func gather(dst []residue.Vec, table []uint64, entries *[groupLen]uint32) {
	for i := range dst {
		e, v := (*[residue.Lanes]uint32)(entries[i*residue.Lanes:]), &dst[i]
		v[0], v[1], v[2], v[3] = table[e[0]], table[e[1]], table[e[2]], table[e[3]]
		v[4], v[5], v[6], v[7] = table[e[4]], table[e[5]], table[e[6]], table[e[7]]
	}
}

// divisorSums sets the scratch to f_{k−2j−1}(n) for each j, at the first count vectors of a group.
func (p *pass) divisorSums(g *group, count int, s *scratch) {
	ring, columns := p.ring, p.shape.Columns
	power, ratio, other := s.power[:count], s.ratio[:count], s.other[:count]
	for i := range ratio {
		ratio[i] = ring.Set([residue.Lanes]uint64(g.large[i*residue.Lanes:]))
	}
	ring.Pow(power, ratio, uint64(int(p.k)+1-2*columns))
	if p.twisted() {
		signs := [2]uint64{ring.One()[0], ring.Int(-1)[0]}
		for i := range other {
			for lane, q := range (*[residue.Lanes]uint64)(g.large[i*residue.Lanes:]) {
				other[i][lane] = signs[q>>1&1]
			}
		}
		ring.Mul(power, power, other)
	}
	if columns > 1 {
		ring.Mul(ratio, ratio, ratio)
	}
	for j := columns - 1; j >= 0; j-- { // power is χ(q)·q^(k−2j−1) for the large prime q
		f := s.divisorSums[j*groupVecs:][:count]
		gather(f, p.small[j], &g.entries[0])
		for layer := 1; layer < g.depth; layer++ {
			gather(other, p.small[j], &g.entries[layer])
			ring.Mul(f, f, other)
		}
		ring.Mul(other, f, power)
		ring.Add(f, f, other)
		if j > 0 {
			ring.Mul(power, power, ratio)
		}
	}
}

// tabulate writes each V_a at the numbers of a chunk's index-th group, as least residues.
func (p *pass) tabulate(c *chunk, g *grid, index int, s *scratch) {
	ring, columns := p.ring, p.shape.Columns
	blockRow, first := index/c.blockGroups*c.blockRows, index%c.blockGroups*groupLen
	count := min(groupLen, len(g.gapClasses)*c.blockRows-first) / residue.Lanes
	p.divisorSums(&c.groups[index], count, s)

	var places [groupVecs]int // in a plane
	n, v := s.n[:count], s.other[:count]
	for i, stream, row := 0, first/c.blockRows, 0; i < count; i++ {
		places[i] = stream*c.stride + window + blockRow + row
		if columns > 1 {
			var values [residue.Lanes]uint64
			start, step := ((c.firstRow+blockRow+row)*period+g.gapClasses[stream])/g.level, period/g.level
			for lane := range values {
				values[lane] = uint64(start + lane*step)
			}
			n[i] = ring.Set(values)
		}
		if row += residue.Lanes; row == c.blockRows {
			stream, row = stream+1, 0
		}
	}
	planeLen := c.streams * c.stride
	for a := range columns {
		ring.Scale(v, s.divisorSums[(columns-1)*groupVecs:], p.weights[columns-1][a])
		for j := columns - 2; j >= a; j-- { // Horner's rule in n
			ring.Mul(v, v, n)
			ring.AddScaled(v, s.divisorSums[j*groupVecs:], p.weights[j][a])
		}
		plane := c.words[a*planeLen:]
		for i, place := range places[:count] {
			*(*[residue.Lanes]uint64)(plane[place:]) = ring.Get(v[i])
		}
		if p.wide() {
			highs := plane[columns*planeLen:]
			for _, place := range places[:count] {
				for i := place; i < place+residue.Lanes; i++ {
					plane[i], highs[i] = plane[i]&(1<<halfBits-1), plane[i]>>halfBits
				}
			}
		}
	}
}
