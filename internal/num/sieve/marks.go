package sieve

// marks holds the places where large primes divide, in a bucket for each block of a round.
type marks struct {
	buckets [][]Hit // with no exponents yet
	store   []Hit
}

func (m *marks) reset(blocks, capacity int) {
	if len(m.store) < blocks*capacity {
		m.store = make([]Hit, blocks*capacity)
	}
	m.buckets = m.buckets[:0]
	for i := range blocks {
		m.buckets = append(m.buckets, m.store[i*capacity:][:0:capacity])
	}
}

// markedTogether is the most roots that add takes.
const markedTogether = 128

// add marks the values first ≤ t < first + length for rising primes.
//
// A progression has ⌊length/p⌋ terms there, and perhaps one more. The processor cannot predict
// which, so every candidate for that last term is written to a list, which keeps it or not.
func (m *marks) add(roots []root, first, length uint32) {
	var last [2 * markedTogether]struct{ p, t uint32 }
	buckets, count := m.buckets, 0
	mark := func(p, t uint32) {
		buckets[t/BlockLen] = append(buckets[t/BlockLen], Hit{P: p, Term: uint16(t % BlockLen)})
	}
	for _, r := range roots {
		p, shift := r.p, first
		if shift >= p {
			shift %= p
		}
		t, u := min(r.t[0]-shift, r.t[0]-shift+p), min(r.t[1]-shift, r.t[1]-shift+p)
		if r.t[1] == noRoot {
			for u = length; t < length; t += p {
				mark(p, t)
			}
		} else {
			for end := p; end <= length; end, t, u = end+p, t+p, u+p {
				mark(p, t)
				mark(p, u)
			}
		}
		last[uint8(count)].p, last[uint8(count)].t = p, t
		count += int((t - length) >> 31)
		last[uint8(count)].p, last[uint8(count)].t = p, u
		count += int((u - length) >> 31)
	}
	for _, candidate := range last[:count] {
		mark(candidate.p, candidate.t)
	}
}
