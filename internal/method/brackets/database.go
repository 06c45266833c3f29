package brackets

import (
	"errors"
	"math/big"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
)

// Starting SQLite takes longer than many a query, and than solving a small system. So a query waits
// for SQLite to start only if it expects a stored row to save more time than that. Otherwise the query
// solves its system on the spot. A long query then reads the stored row on another thread, and compares.

func (q query) hasDatabase() bool { return q.db != nil && q.k <= forms.MaxSolvedWeight }

// readsAtOnce reports whether the database has been started, or a forced method or level asks for it.
func (q query) readsAtOnce() bool { return q.hasDatabase() && (!q.Closed || q.db.Started()) }

// repaysStart reports whether a stored row of one of the families would beat rival, the least estimate
// without a database. Only a long query looks for a row that the release database lacks.
func (q query) repaysStart(solved []formula, rival float64, seconds func(formula) float64) bool {
	threads := float64(q.Threads)
	return q.hasDatabase() && rival > threads*startSeconds && slices.ContainsFunc(solved, func(f formula) bool {
		if rival < hiddenSeconds && !(store.Key{K: f.k, Family: f.family}).InRelease() {
			return false
		}
		f.source, f.bytes = stored, sturm.Estimate(f.k, f.family).Bytes
		// The other threads gain nothing while one starts SQLite and reads.
		return rival-seconds(f) > threads*(startSeconds+float64(f.bytes)*readPerByte)
	})
}

// rivalSeconds is the least of a family's estimate and those of the other methods that need no database.
func (q query) rivalSeconds(seconds float64) float64 {
	if closed, err := q.closedFormula(); err == nil && seconds > startSeconds {
		seconds = min(seconds, q.secondsOf(closed))
		if product, err := euler.Plan(q.Quiet(), q.d, q.k); err == nil {
			seconds = min(seconds, product.Seconds)
		}
	}
	return seconds
}

func (q query) secondsOf(f formula) float64 {
	_, cost := q.cheapest([]formula{f})
	return cost.Seconds
}

// A stored row below this size is always used rather than solved again. Reading it takes a
// fraction of a millisecond, and damage to the file should not go unnoticed.
const smallRowBytes = 1 << 17

// withStored adds the stored rows to formulas that are solved on the spot.
func (q query) withStored(solved []formula) ([]formula, error) {
	sizes, err := q.storedSizes(q.k)
	formulas := make([]formula, 0, 2*len(solved))
	for _, f := range solved {
		size, ok := sizes[f.family]
		if ok {
			formulas = append(formulas, formula{q.k, f.family, stored, size})
		}
		if !ok || size >= smallRowBytes {
			formulas = append(formulas, f)
		}
	}
	return formulas, err
}

// runBesideDatabase is run, while another thread compares the solved coefficients with any stored ones.
func (s sum) runBesideDatabase(j job.Job) (*big.Rat, error) {
	var beside errgroup.Group
	compared := false
	beside.Go(func() (err error) {
		compared, err = s.compareWithStored(j.Quiet())
		return err
	})
	value, err := s.run(j)
	besideErr := beside.Wait()
	if err != nil || besideErr != nil {
		if err == nil {
			err = besideErr
		}
		return nil, err
	}
	if compared {
		j.Explain("check: the stored coefficients from %s, read beside the sieve, equal those solved", s.db.Path())
	}
	return value, nil
}

func (s sum) compareWithStored(j job.Job) (compared bool, err error) {
	sizes, err := s.storedSizes(s.k)
	size, ok := sizes[s.formula.family]
	if err != nil || !ok || size >= smallRowBytes {
		return false, err
	}
	var both [2]*reduction
	for i, f := range [...]formula{{s.k, s.formula.family, stored, size}, s.formula} {
		both[i], err = s.reduce(j, f, residue.Primes(0, min(s.primes, residue.Lanes)))
		if errors.Is(err, sturm.ErrUnlucky) {
			return false, nil
		} else if err != nil {
			return false, err
		}
	}
	ring := both[0].brackets.Ring()
	if !slices.EqualFunc(both[0].coefficients, both[1].coefficients, func(a, b residue.Vec) bool { return ring.Get(a) == ring.Get(b) }) {
		return false, fault.Check("%v differ from those in %s at k = %d; please report this", s.formula, s.db.Path(), s.k)
	}
	return true, nil
}

// storedSizes gives the size of each stored row of weight k. The caller must not change the map.
func (e *Engine) storedSizes(k arith.Weight) (map[forms.Family]int64, error) {
	if e.db == nil {
		return nil, nil
	}
	e.cache.lock(0)
	sizes, ok := e.cache.sizes[k]
	e.cache.Unlock()
	if ok {
		return sizes, nil
	}
	entries, err := e.db.Entries(k)
	if err != nil {
		return nil, err
	}
	sizes = map[forms.Family]int64{}
	for _, entry := range entries {
		sizes[entry.Family] = entry.Bytes
	}
	e.cache.lock(0)
	defer e.cache.Unlock()
	e.cache.sizes[k] = sizes
	return sizes, nil
}
