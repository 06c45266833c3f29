package generate

import (
	"context"
	"errors"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

func TestALeaseLastsWhileItsHolderLives(t *testing.T) {
	path := newPath(t)
	synctest.Test(t, func(t *testing.T) { // the clock is simulated
		first, err := takeLease(t.Context(), path, func() { t.Error("the first run waited") })
		must(t, err)
		ctx, cancel := context.WithTimeout(t.Context(), 3*leaseLife)
		defer cancel()
		if _, err := takeLease(ctx, path, func() {}); !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("a second run did not wait: %v", err)
		}
		must(t, first.held())
		time.AfterFunc(time.Second, first.release)
		start := time.Now()
		second, err := takeLease(t.Context(), path, func() {})
		must(t, err)
		second.release()
		if time.Since(start) > 2*time.Second || exists(path) {
			t.Errorf("the lease passed on after %v, or was left behind", time.Since(start))
		}
	})
}

func TestTheLeaseOfADeadRunLapses(t *testing.T) {
	path := newPath(t)
	synctest.Test(t, func(t *testing.T) {
		stopped := &lease{path: path, holder: []byte("stopped"), stop: make(chan struct{})}
		must(t, stopped.write(os.O_CREATE, 0))
		start := time.Now()
		next, err := takeLease(t.Context(), path, func() {})
		must(t, err)
		defer next.release()
		if waited := time.Since(start); waited < leaseLife || waited > 2*leaseLife {
			t.Errorf("waited %v", waited)
		}
		// Should it wake, it may write nothing, and leaves the new lease alone.
		w := &workspace{lock: stopped}
		wantError(t, w.put(), "has lost "+path)
		wantError(t, w.publish(nil), "has lost "+path)
		stopped.release()
		must(t, next.held())
	})
}
