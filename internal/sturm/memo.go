package sturm

import (
	"context"
	"math/big"
	"sync"

	"github.com/quadl/quadl/internal/num/arith"
)

// A memo keeps a value for each discriminant, and sees that concurrent callers compute it once.
type memo[V uint64 | *big.Int] struct {
	mutex   sync.Mutex
	values  map[arith.Discriminant]V
	pending map[arith.Discriminant]chan struct{} // closed when its computation ends, well or not
}

// get returns the values at ds, calling compute for those that nobody else has taken on.
func (m *memo[V]) get(ctx context.Context, ds []arith.Discriminant, compute func([]arith.Discriminant) ([]V, error)) ([]V, error) {
	for {
		done := make(chan struct{})
		values, mine, others := m.claim(ds, done)
		switch {
		case len(mine) > 0:
			computed, err := compute(mine)
			m.settle(mine, computed, err == nil)
			close(done)
			if err != nil {
				return nil, err
			}
		case others == nil:
			return values, nil
		default:
			select {
			case <-others:
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}
	}
}

// claim returns the values that are known, and the discriminants that the caller must now compute. The
// caller closes done when it has. If other callers are computing some of ds, others is the done of one of them.
func (m *memo[V]) claim(ds []arith.Discriminant, done chan struct{}) (values []V, mine []arith.Discriminant, others chan struct{}) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.values == nil {
		m.values, m.pending = map[arith.Discriminant]V{}, map[arith.Discriminant]chan struct{}{}
	}
	for _, d := range ds {
		if value, ok := m.values[d]; ok {
			values = append(values, value)
		} else if channel, ok := m.pending[d]; ok {
			others = channel
		} else {
			m.pending[d], mine = done, append(mine, d)
		}
	}
	return values, mine, others
}

// settle ends a claim, and keeps its values if they were found.
func (m *memo[V]) settle(ds []arith.Discriminant, values []V, ok bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	for i, d := range ds {
		delete(m.pending, d)
		if ok {
			m.values[d] = values[i]
		}
	}
}
