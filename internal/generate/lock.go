package generate

import (
	"context"
	"errors"
	"os"
	"runtime"
	"sync"
	"syscall"

	"github.com/gofrs/flock"
)

// A lock makes a run the only writer of some file.
type lock interface {
	// held returns an error if another run has taken over, after which nothing more may be written.
	held() error
	release()
}

// lock waits for the right to write a file. It takes the system's lock on FILE.lock or, on a disk
// that has no locks, a lease on FILE.lease.
func (g Generator) lock(file string) (lock, error) {
	waiting := sync.OnceFunc(func() { g.Explain("another run is writing %s; waiting for it to end", file) })
	l, err := takeSystemLock(g, file+".lock", waiting)
	if !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.ENOLCK) { // the first includes ENOSYS
		return l, err
	}
	os.Remove(file + ".lock")
	g.Explain("this disk has no locks, so %s.lease keeps other runs out; a killed run's lease lapses in %v", file, leaseLife)
	return takeLease(g, file+".lease", waiting)
}

// A systemLock is dropped by the system if the process dies.
type systemLock struct{ file *flock.Flock }

func takeSystemLock(ctx context.Context, path string, waiting func()) (lock, error) {
	for {
		file := flock.New(path, flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
		locked, err := file.TryLock()
		if err == nil && !locked {
			waiting()
			_, err = file.TryLockContext(ctx, lockPoll)
		}
		if err != nil {
			return nil, err
		}
		// A holder removes the file before it lets go, and a lock on a removed file is no lock.
		opened, err := file.Stat()
		if err != nil {
			file.Close()
			return nil, err
		}
		if named, err := os.Stat(path); err == nil && os.SameFile(opened, named) {
			return systemLock{file}, nil
		}
		file.Close()
	}
}

func (systemLock) held() error { return nil }

func (l systemLock) release() {
	if runtime.GOOS == "windows" { // it removes a file only when no one has it open
		l.file.Close()
	}
	os.Remove(l.file.Path())
	l.file.Close()
}
