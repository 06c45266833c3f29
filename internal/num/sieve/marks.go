package sieve

import "context"

// A mark says that a large prime divides a value: it is the prime times 2^32, plus the value's place
// in its round.
type mark uint64

// marks holds the marks of a round, in a bucket for each block. The buckets have the same capacity, and
// lie one after another in store.
type marks struct {
	store    []mark
	ends     []int // for each bucket, the index in store of its next mark
	capacity int
}

// markedTogether is the most roots that listFirstMarks takes. Their two marks each then have an index
// that fits a byte, and so needs no bounds check.
const markedTogether = 128

// set marks the round first ≤ t < first + length, for the roots in all the groups. The capacity of a
// bucket is a guess: if a bucket overflows, set starts again with twice as much.
func (m *marks) set(ctx context.Context, groups [][]root, first, length, capacity int) {
	for {
		m.reset(length, capacity)
		if fits := m.addAll(ctx, groups, uint32(first), uint32(length)); fits {
			return
		}
		capacity = 2 * m.capacity
	}
}

// reset makes an empty bucket for each block of a round.
func (m *marks) reset(length, capacity int) {
	blocks := (length + BlockLen - 1) / BlockLen
	m.capacity, m.ends = capacity|8, m.ends[:0] // no power of 2, or the buckets would compete in the cache
	if len(m.store) < blocks*m.capacity {
		m.store = make([]mark, blocks*m.capacity)
	}
	for i := range blocks {
		m.ends = append(m.ends, i*m.capacity)
	}
}

func (m *marks) bucket(block int) []mark { return m.store[block*m.capacity : m.ends[block]] }

// addAll adds the marks of every root. It reports false if a bucket has overflowed into the next bucket.
func (m *marks) addAll(ctx context.Context, groups [][]root, first, length uint32) bool {
	var list [2 * markedTogether]mark
	for i := 0; i < len(groups) && ctx.Err() == nil; i++ {
		for from := 0; from < len(groups[i]); from += markedTogether {
			roots := groups[i][from:min(from+markedTogether, len(groups[i]))]
			listed := list[:listFirstMarks(&list, roots, first, length)]
			if roots[0].p < length { // the primes rise, and only one below length can mark a class twice
				m.addProgressions(listed, length)
			} else {
				m.add(listed)
			}
		}
	}
	for i, end := range m.ends {
		if end > (i+1)*m.capacity {
			return false
		}
	}
	return true
}

// listFirstMarks lists, for both classes of each root, the first place in the round that is in the class.
// There may be none. The processor cannot predict that, so every candidate is written, and the count
// moves past it only if it is below length.
func listFirstMarks(list *[2 * markedTogether]mark, roots []root, first, length uint32) (count uint32) {
	for i := range roots {
		r, shift := &roots[i], first
		if shift >= r.p {
			shift %= r.p
		}
		t, u := r.t[0]-shift, r.t[1]-shift
		t += r.p & uint32(int32(t)>>31)
		u += r.p & uint32(int32(u)>>31)
		list[uint8(count)] = mark(r.p)<<32 | mark(t)
		count += (t - length) >> 31
		list[uint8(count)] = mark(r.p)<<32 | mark(u)
		count += (u - length) >> 31
	}
	return count
}

// put adds a mark to the bucket of its block. It does not test the capacity: addAll does so at the end.
func put(store []mark, ends []int, next mark) {
	end := &ends[uint32(next)/BlockLen]
	if uint(*end) < uint(len(store)) {
		store[*end] = next
	}
	*end++
}

func (m *marks) add(list []mark) {
	store, ends := m.store, m.ends
	for _, next := range list {
		put(store, ends, next)
	}
}

// addProgressions adds each listed mark, and those at every p-th place after it in the round. It
// overwrites the list. A progression surely has ⌊length/p⌋ terms in the round, and a loop of that length
// is easy to predict. If one more term fits, it goes back to the list, which is added at the end.
func (m *marks) addProgressions(list []mark, length uint32) {
	store, ends, count := m.store, m.ends, 0
	for _, next := range list {
		p := next >> 32
		for end := p; end <= mark(length); end, next = end+p, next+p {
			put(store, ends, next)
		}
		list[count] = next
		count += int((uint32(next) - length) >> 31)
	}
	m.add(list[:count])
}
