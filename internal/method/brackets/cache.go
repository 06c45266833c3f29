package brackets

import (
	"sync"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// cacheBytes is about the most that an Engine keeps. A full cache starts again.
const cacheBytes = 192 << 20

// A reductionKey names a formula in a ring of consecutive primes of residue.Primes, or of one given modulus.
type reductionKey struct {
	formula
	kernel        job.Kernel
	first         uint64
	lanes         int
	withRelations bool
}

// A cache holds what many queries at one weight share.
type cache struct {
	sync.Mutex
	bytes      int64
	queries    map[arith.Weight]int
	sizes      map[arith.Weight]map[forms.Family]int64
	reducers   map[formula]func() (reducer, error)
	reductions map[reductionKey]*reduction
}

// lock takes the lock and makes room for so many more bytes.
func (c *cache) lock(bytes int64) {
	c.Lock()
	c.bytes += bytes
	if c.queries == nil || c.bytes > cacheBytes {
		c.bytes = bytes
		c.queries, c.sizes = map[arith.Weight]int{}, map[arith.Weight]map[forms.Family]int64{}
		c.reducers, c.reductions = map[formula]func() (reducer, error){}, map[reductionKey]*reduction{}
	}
}

// count records a query at weight k.
func (c *cache) count(k arith.Weight) {
	c.lock(0)
	defer c.Unlock()
	c.queries[k]++
}

// sharers is the number of queries among which the time to prepare a formula is divided. After n
// queries at weight k, the best guess is that n more will follow.
func (c *cache) sharers(k arith.Weight) float64 {
	c.lock(0)
	defer c.Unlock()
	return float64(max(c.queries[k], 1))
}

// reducer calls create once for a formula, outside the lock.
func (c *cache) reducer(f formula, create func() (reducer, error)) (reducer, error) {
	c.lock(0)
	once, ok := c.reducers[f]
	if !ok {
		once = sync.OnceValues(create)
		c.reducers[f] = once
		c.bytes += f.bytes * 64 / residue.PrimeBits
		if f.source == solvedNow {
			c.bytes += 4096 * int64(f.shape().Columns) // for the factored rows of its system
		}
	}
	c.Unlock()
	return once()
}

func (c *cache) reduction(key reductionKey) *reduction {
	c.lock(0)
	defer c.Unlock()
	return c.reductions[key]
}

// reductionBytes is about the memory that a reduction holds.
func reductionBytes(columns int) int64 { return 1536 + (9+maxRelations)*64*int64(columns) }

func (c *cache) keep(key reductionKey, r *reduction) {
	c.lock(reductionBytes(len(r.coefficients)))
	defer c.Unlock()
	c.reductions[key] = r
}
