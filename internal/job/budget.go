package job

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/quadl/quadl/internal/fault"
)

// The jobs of one process share one budget of memory. A job that runs under Share has a lease. Admit
// enters the job's bytes in that lease, and waits if the other leases leave too little.
//
// A job that hands rows to its caller keeps its memory for as long as the caller likes, and that
// caller may well be the one who is waiting. So a job never waits for a job that is paused: one whose
// caller has taken no row for a while. It takes less memory, or is refused. A job that waits holds
// nothing, so no two jobs can wait for each other.

// A budget is the leases that hold memory. All bytes are those of Cost.Bytes.
type budget struct {
	capacity func() float64
	patience time.Duration // after which a caller that takes no row has paused its job

	sync.Mutex
	leases   map[*lease]*holding
	held     float64
	freed    float64       // given back by large jobs, but perhaps not yet collected
	released chan struct{} // closed when memory is given back; nil if no job waits
}

var processBudget = &budget{capacity: Capacity, patience: patience}

// A lease is one job's place in a budget.
type lease struct {
	*budget
	entered    atomic.Bool  // it has held memory
	delivering atomic.Int32 // the calls of Deliver that are running
	deliveries atomic.Int64 // and those that have begun
}

// A holding is the memory of a lease, and when a waiting job last saw that lease at work.
type holding struct {
	bytes      float64
	deliveries int64
	seen       time.Time
}

// Share runs a whole request within the memory that the jobs of this process share, and gives the
// request's memory back at its end. If Admit refuses the request for memory, it is run again on half
// the threads, down to one, unless it has called Deliver.
func (j Job) Share(request func(Job) error) error { return processBudget.share(j, request) }

func (b *budget) share(j Job, request func(Job) error) error {
	j.lease = &lease{budget: b}
	defer j.lease.release()
	for {
		err := request(j)
		if err == nil || j.Threads == 1 || j.lease.deliveries.Load() > 0 || !errors.As(err, new(shortOfMemory)) {
			return err
		}
		j.Threads /= 2
		j.Explain("memory: too little, so the job is planned again; threads: %d", j.Threads)
	}
}

type shortOfMemory struct{ error }

func (e shortOfMemory) Unwrap() error { return e.error }

// ForMemory marks a refusal that fewer threads might avoid, as they need less memory.
func ForMemory(refusal error) error { return shortOfMemory{refusal} }

// Deliver calls give, which hands results to the job's caller and so may block for any time.
func (j Job) Deliver(give func() error) error {
	if l := j.lease; l != nil {
		l.deliveries.Add(1)
		l.delivering.Add(1)
		defer l.delivering.Add(-1)
	}
	return give()
}

// Regain raises the memory of a job that AdmitShrinking has shrunk, if it would be granted so much now.
func (j Job) Regain(bytes float64) bool {
	l := j.lease
	l.Lock()
	defer l.Unlock()
	if len(l.leases) > 1 && bytes > freeShare*(l.capacity()-l.held+l.leases[l].bytes) {
		return false
	}
	l.hold(bytes)
	return true
}

// freeShare is the part of the free memory that a job which can shrink takes beside other jobs. The
// rest is for those to come.
const freeShare = 1.0 / 3

// take holds the bytes wanted or, beside other jobs, the freeShare if that is less, but no fewer bytes
// than least gives. It waits until that is possible, and returns the bytes held.
func (l *lease) take(ctx context.Context, wanted float64, least func() float64) (float64, error) {
	l.release() // what an earlier stage of the job held
	l.Lock()
	defer l.Unlock()
	for needed := 0.0; ; {
		if len(l.leases) == 0 || l.held+wanted <= uncheckedBytes || wanted <= freeShare*(l.capacity()-l.held) {
			l.hold(wanted)
			return wanted, nil
		}
		if needed == 0 {
			l.Unlock()
			needed = min(least(), wanted) // which may plan for a while
			l.Lock()
		}
		if free := l.capacity() - l.held; needed <= free || len(l.leases) == 0 {
			granted := min(max(needed, freeShare*free), wanted)
			l.hold(granted)
			return granted, nil
		}
		if paused := l.pausedBytes(); paused > 0 && paused+needed > l.capacity() {
			return 0, ForMemory(fault.Input("this job would need about %s of memory, and tables or lists that are still being read hold %s of the %s allowed: "+
				"read those to their end or close them first, or raise the limit", Size(heapGrowth*needed), Size(heapGrowth*paused), Size(heapGrowth*l.capacity())))
		}
		if err := l.wait(ctx); err != nil {
			return 0, err
		}
	}
}

// hold sets the bytes of a lease. The caller has the lock.
func (l *lease) hold(bytes float64) {
	if l.leases == nil {
		l.leases = map[*lease]*holding{}
	}
	l.drop()
	l.leases[l], l.held = &holding{bytes: bytes, seen: time.Now()}, l.held+bytes
	l.entered.Store(true)
	// One long array may be asked for before the collector has looked at what earlier jobs left.
	if l.freed > 0 && l.held+l.freed > l.capacity() {
		runtime.GC()
		l.freed = 0
	}
}

// drop takes a lease out of the budget. The caller has the lock.
func (l *lease) drop() {
	h := l.leases[l]
	if h == nil {
		return
	}
	delete(l.leases, l)
	l.held -= h.bytes
	if len(l.leases) == 0 {
		l.held = 0 // or rounding errors would add up
	}
	if h.bytes > uncheckedBytes {
		l.freed += h.bytes
	}
}

func (l *lease) release() {
	if !l.entered.Load() {
		return
	}
	l.Lock()
	defer l.Unlock()
	l.drop()
	if l.released != nil {
		close(l.released)
		l.released = nil
	}
}

// pausedBytes is what the paused jobs hold. The caller has the lock.
func (b *budget) pausedBytes() (bytes float64) {
	now := time.Now()
	for l, h := range b.leases {
		if deliveries := l.deliveries.Load(); deliveries != h.deliveries || l.delivering.Load() == 0 {
			h.deliveries, h.seen = deliveries, now
		} else if now.Sub(h.seen) > b.patience {
			bytes += h.bytes
		}
	}
	return bytes
}

// wait lets go of the lock until memory is given back, or it is time to look for paused jobs again.
func (b *budget) wait(ctx context.Context) error {
	if b.released == nil {
		b.released = make(chan struct{})
	}
	released := b.released
	b.Unlock()
	defer b.Lock()
	select {
	case <-released:
	case <-time.After(b.patience / 8):
	case <-ctx.Done():
	}
	return ctx.Err()
}
