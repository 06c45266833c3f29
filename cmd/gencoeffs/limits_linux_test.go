package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// withoutLocks runs a command for which every call that takes or asks about a lock fails, as it
// does on some cluster disks. The filter that does so binds only one thread and what it starts.
func withoutLocks(t *testing.T, errno unix.Errno, cmd *exec.Cmd) (r result) {
	const (
		load, equals, verdict = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_JEQ, unix.BPF_RET
		call, secondArgument  = 0, 24 // offsets in what the filter sees
	)
	filter := []unix.SockFilter{
		{Code: load, K: call},
		{Code: equals, K: unix.SYS_FLOCK, Jt: 5},
		{Code: equals, K: unix.SYS_FCNTL, Jf: 5},
		{Code: load, K: secondArgument},
		{Code: equals, K: unix.F_GETLK, Jt: 2},
		{Code: equals, K: unix.F_SETLK, Jt: 1},
		{Code: equals, K: unix.F_SETLKW, Jf: 1},
		{Code: verdict, K: unix.SECCOMP_RET_ERRNO | uint32(errno)},
		{Code: verdict, K: unix.SECCOMP_RET_ALLOW},
	}
	refused := make(chan error)
	go func() {
		runtime.LockOSThread() // and never unlocked, so the thread ends with this goroutine
		program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
		err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
		if err == nil {
			if _, _, e := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program))); e != 0 {
				err = e
			} else {
				r = finish(t, cmd)
			}
		}
		refused <- err
	}()
	if err := <-refused; err != nil {
		r.status = -1
	}
	return r
}

func TestADiskWithoutLocks(t *testing.T) {
	if withoutLocks(t, unix.ENOSYS, exec.Command("true")).status != 0 {
		t.Skip("this system cannot filter calls")
	}
	path := cleanRun(t, "4")
	var runs sync.WaitGroup
	for errno, kmax := range map[unix.Errno]string{unix.ENOSYS: "12", unix.ENOLCK: "16", unix.EOPNOTSUPP: "8"} {
		runs.Go(func() {
			r := withoutLocks(t, errno, command("gencoeffs", "--out", path, "--kmax", kmax))
			if r.status != 0 || !strings.Contains(r.stderr, "this disk has no locks") {
				t.Errorf("with %v: %+v", errno, r)
			}
		})
	}
	runs.Wait()
	if r := withoutLocks(t, unix.ENOSYS, command("gencoeffs", "verify", path)); r.status != 0 {
		t.Errorf("%+v", r)
	}
	wantFinished(t, path, content(t, cleanRun(t, "16")))
}

func TestASystemTooLargeForTheMemoryIsRefusedAtOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.db")
	cmd := command("gencoeffs", "--out", path, "--family", "7", "--kmin", "999")
	cmd.Env = append(os.Environ(), "SLURM_MEM_PER_NODE=", "SLURM_MEM_PER_CPU=100", "SLURM_CPUS_ON_NODE=2")
	if r := finish(t, cmd); r.status != 2 || !strings.Contains(r.stderr, "GB of memory, and 210 MB is allowed") {
		t.Errorf("%+v", r)
	}
	if left, _ := filepath.Glob(path + "*"); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
