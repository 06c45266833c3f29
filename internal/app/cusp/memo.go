package cusp

import "sync"

// A memo keeps what many calls share. When it is full, it starts again.
type memo[K comparable, V any] struct {
	most int

	mutex  sync.Mutex
	values map[K]V
}

func (m *memo[K, V]) lookup(key K) (V, bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	value, ok := m.values[key]
	return value, ok
}

// get calls create outside the lock, so that no call waits for another that it cannot cancel. Two calls
// may therefore both create the value. A failure is not kept.
func (m *memo[K, V]) get(key K, create func() (V, error)) (V, error) {
	if value, ok := m.lookup(key); ok {
		return value, nil
	}
	value, err := create()
	if err != nil {
		return value, err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.values == nil || len(m.values) >= m.most {
		m.values = map[K]V{}
	}
	m.values[key] = value
	return value, nil
}
