package table

import (
	"context"
	"math"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// halfBits is where a wide residue is split.
const halfBits = 32

// memory is what one piece leaves for the next to reuse.
type memory struct {
	chunk    chunk
	sums     sheet
	small    []uint64
	residues []uint64
	offsets  []uint32
}

// A chunk is the rows of V_a that are in memory. Each stream has a window of zeros at both ends.
type chunk struct {
	sheet
	blockRows, blockGroups int
	groups                 []group
}

// chunkRows is the most rows of a chunk: a multiple of every block.
func (r *run) chunkRows(w *formula) int {
	rows := r.limits.chunkBytes / (w.streams() * (8*w.planes() + groupBytes/groupLen))
	return max(min(rows, r.limits.chunkRows)/maxBlockRows, 1) * maxBlockRows
}

// A summer computes Σ_s V_a((m − s²)/N) for the m of one span, a prime at a time.
type summer struct {
	*memory
	formula   *formula
	grid      *grid
	numbers   *small
	kernel    job.Kernel
	threads   int
	sumBits   int
	rows      int // of gaps, in all
	chunkRows int
	factorers []factorer
	scratch   []*scratch
}

func (r *run) newSummer(w *formula, s span) *summer {
	u := &summer{memory: &r.memory, formula: w, grid: newGrid(w, s), kernel: r.Kernel, threads: r.threads, sumBits: r.limits.sumBits}
	c, rows := &u.chunk, int(s.high/period)+1
	for c.blockRows = maxBlockRows; c.blockRows > minBlockRows && 8*c.blockRows > rows; {
		c.blockRows /= 2
	}
	blocks := ceilDiv(rows, c.blockRows)
	u.rows = blocks * c.blockRows
	u.chunkRows = ceilDiv(blocks, ceilDiv(u.rows, r.chunkRows(w))) * c.blockRows
	c.blockGroups, c.firstRow = ceilDiv(w.streams()*c.blockRows, groupLen), -1
	c.groups = resized(c.groups, u.chunkRows/c.blockRows*c.blockGroups)
	c.reshape(w.planes(), w.streams(), u.chunkRows+2*window)

	u.sums.firstRow = int(s.low / period)
	u.sums.rows = ceilDiv(rows-u.sums.firstRow, window) * window
	u.sums.reshape(w.planes(), sumClasses, u.sums.rows)
	u.numbers = newSmall(uint64(u.rows*period) / w.shape.N)
	u.factorers, u.scratch = make([]factorer, u.threads), make([]*scratch, u.threads)
	return u
}

// newPass prepares a prime, for which the residues will be scale·L.
func (u *summer) newPass(ctx context.Context, prime, scale uint64) (*pass, error) {
	w := u.formula
	p := &pass{formula: w, modulus: newModulus(prime), small: make([][]uint64, w.shape.Columns)}
	p.ring = residue.NewRing(u.kernel, slices.Repeat([]uint64{prime}, residue.Lanes))
	p.weights = w.weights(p.ring, p.modulus, scale)
	twists, size := []int{0}, u.numbers.size()
	if w.twisted() {
		twists = []int{1, -1}
	}
	u.small = resized(u.small, len(p.small)*len(twists)*size)
	for j := range p.small {
		p.small[j] = u.small[j*len(twists)*size:][:len(twists)*size]
	}
	return p, job.For(ctx, u.threads, len(p.small)*len(twists), func(_, i int) error {
		u.numbers.values(u.small[i*size:][:size], p.ring, p.modulus, uint64(int(w.k)-1-i/len(twists)*2), twists[i%len(twists)])
		return nil
	})
}

// sum fills the sums with numbers congruent to them.
func (u *summer) sum(ctx context.Context, p *pass, progress func(float64)) error {
	held := 0 // at least the number of terms in any sum
	for firstRow := 0; firstRow < u.rows; firstRow += u.chunkRows {
		if err := u.tabulate(ctx, p, firstRow); err != nil {
			return err
		}
		// The s² of a chunk lie in an interval, which holds the most squares for the least m.
		least := float64(period * max(u.sums.firstRow-firstRow-u.chunk.rows, 0))
		terms := 2 * int(math.Sqrt(least+float64(period*(u.chunk.rows+1)))-math.Sqrt(least)+2)
		reduce := !p.wide() && (held+terms)>>(u.sumBits-residue.PrimeBits) != 0 // halves never overflow
		if reduce {
			held = 1
		}
		held += terms
		err := job.For(ctx, u.threads, p.planes()*sumClasses, func(_, i int) error {
			sums := u.sums.stream(i/sumClasses, i%sumClasses)[:u.sums.rows]
			if firstRow == 0 {
				clear(sums)
			} else if reduce {
				for row := range sums {
					sums[row] %= p.modulus.P
				}
			}
			u.addChunk(sums, i/sumClasses, i%sumClasses)
			return nil
		})
		if err != nil {
			return err
		}
		progress(float64(firstRow+u.chunk.rows) / float64(u.rows))
	}
	return nil
}

// tabulate fills the chunk that starts at a row. It keeps the factors if it had that chunk last.
func (u *summer) tabulate(ctx context.Context, p *pass, firstRow int) error {
	c := &u.chunk
	if c.firstRow != firstRow {
		c.firstRow, c.rows = firstRow, min(u.chunkRows, u.rows-firstRow)
		for stream := range slices.Chunk(c.words, c.stride) {
			clear(stream[:window])
			clear(stream[window+c.rows:][:window])
		}
		err := job.For(ctx, u.threads, c.rows/c.blockRows, func(worker, block int) error {
			u.factorers[worker].fill(c.groups[block*c.blockGroups:], u.grid, u.numbers, firstRow+block*c.blockRows, c.blockRows)
			return nil
		})
		if err != nil {
			return err
		}
	}
	groups, size := c.rows/c.blockRows*c.blockGroups, max(32/p.shape.Columns, 1)
	return job.For(ctx, u.threads, ceilDiv(groups, size), func(worker, i int) error {
		if u.scratch[worker] == nil {
			u.scratch[worker] = newScratch(p.shape.Columns)
		}
		for index := i * size; index < min((i+1)*size, groups); index++ {
			p.tabulate(c, u.grid, index, u.scratch[worker])
		}
		return nil
	})
}

// addChunk adds the chunk's terms to one stream of sums.
func (u *summer) addChunk(sums []uint64, plane, class int) {
	c := &u.chunk
	ahead := u.sums.firstRow - c.firstRow // sums[i] is in the chunk's row i + ahead
	for _, l := range u.grid.links[class] {
		terms := c.stream(plane, l.stream)
		from, _ := slices.BinarySearch(l.shifts, int32(ahead-c.rows))
		for to, i := from, 0; i < len(sums); i += window {
			// A shift counts if its window meets the chunk: −window < i + ahead − shift < rows.
			for from < len(l.shifts) && int(l.shifts[from]) <= i+ahead-c.rows {
				from++
			}
			for to < len(l.shifts) && int(l.shifts[to]) < i+ahead+window {
				to++
			}
			if from < to {
				addWindows(u.kernel, (*[window]uint64)(sums[i:]), terms, window+i+ahead, l.shifts[from:to])
			}
		}
	}
	if stream := u.grid.zeroTerm[class]; stream >= 0 {
		terms := c.stream(plane, stream)[window:]
		for i := max(-ahead, 0); i < min(c.rows-ahead, len(sums)); i++ {
			sums[i] += terms[i+ahead]
		}
	}
}

// horner sets dst[i] to Σ_a m^a·(sum a)/R^(a+1) at m = low + offsets[i].
func (u *summer) horner(dst []uint64, p *pass, low uint64, offsets []uint32) {
	const run = 256 // of independent chains of products
	var places [run]int
	mod, columns, planeLen := p.modulus, p.shape.Columns, sumClasses*u.sums.stride
	halfway := mod.enter(1 << halfBits)
	for from := 0; from < len(dst); from += run {
		values := dst[from:min(from+run, len(dst))]
		own := offsets[from:][:len(values)]
		for i, offset := range own {
			m := low + uint64(offset)
			values[i], places[i] = 0, u.grid.sumStream[m%period]*u.sums.stride+int(m/period)-u.sums.firstRow
		}
		for a := columns - 1; a >= 0; a-- {
			plane := u.sums.words[a*planeLen:]
			for i, offset := range own {
				values[i] = mod.MulAdd(values[i], low+uint64(offset), plane[places[i]])
			}
			for i := 0; p.wide() && i < len(values); i++ {
				values[i] = mod.Add(values[i], mod.Mul(mod.Mul(halfway, plane[columns*planeLen+places[i]]), 1))
			}
		}
	}
}
