//go:build unix

package command

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const pipeCheckInterval = 100 * time.Millisecond

// watchPipe waits until f, if it is a pipe, has no reader, and then calls closed.
func watchPipe(f *os.File, closed func()) {
	if info, err := f.Stat(); err != nil || info.Mode()&os.ModeNamedPipe == 0 {
		return
	}
	// macOS reports a lost reader only to a poll that asks for some event. A pipe is nearly always
	// ready for writing, so that poll cannot do the waiting.
	watched := []unix.PollFd{{Fd: int32(f.Fd()), Events: unix.POLLOUT}}
	for {
		if _, err := unix.Poll(watched, 0); err == nil && watched[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0 {
			closed()
			return
		}
		time.Sleep(pipeCheckInterval)
	}
}
