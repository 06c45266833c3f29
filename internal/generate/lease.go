package generate

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"
)

// A lease stands in for a lock on a disk that has none. Whoever creates its file holds it, and keeps
// changing the file to show that it is alive. A file that stays the same for leaseLife is that of a
// dead run, and is removed. Each side goes by its own clock, so machines need not agree on the time.
type lease struct {
	path     string
	holder   []byte // random; the file starts with it, and ends with the number of renewals
	stop     chan struct{}
	renewing sync.WaitGroup
}

func takeLease(ctx context.Context, path string, waiting func()) (lock, error) {
	l := &lease{path: path, holder: []byte(rand.Text()), stop: make(chan struct{})}
	var seen []byte
	for since := time.Now(); ; {
		switch err := l.write(os.O_CREATE|os.O_EXCL, 0); {
		case err == nil:
			l.renewing.Go(l.renew)
			return l, nil
		case !errors.Is(err, fs.ErrExist):
			return nil, err
		}
		waiting()
		if text, _ := os.ReadFile(path); !bytes.Equal(text, seen) {
			seen, since = text, time.Now()
		} else if time.Since(since) > leaseLife {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
			continue
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(leasePoll):
		}
	}
}

// write opens the file anew, since a network disk shows a change to other machines only on closing.
func (l *lease) write(flags, renewals int) error {
	file, err := os.OpenFile(l.path, os.O_WRONLY|flags, 0o666)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(file, "%s %d\n", l.holder, renewals)
	return errors.Join(err, file.Close())
}

func (l *lease) renew() {
	for renewals := 1; ; renewals++ {
		select {
		case <-l.stop:
			return
		case <-time.After(leaseRenewal):
			if l.held() == nil {
				_ = l.write(0, renewals) // if this keeps failing the lease lapses, and held says so
			}
		}
	}
}

func (l *lease) held() error {
	if text, _ := os.ReadFile(l.path); !bytes.HasPrefix(text, l.holder) {
		return fmt.Errorf("this run has lost %s, as it does when it stands still for over %v; run the same command again", l.path, leaseLife)
	}
	return nil
}

func (l *lease) release() {
	close(l.stop)
	l.renewing.Wait()
	if l.held() == nil {
		os.Remove(l.path)
	}
}
