//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// A transcript is what the commands of a release printed on standard output, with each exit status
// that was not 0. Every later release must print the same.
func TestTheReleasedCommands(t *testing.T) {
	must(t, compile("../query"))
	t.Run("5e9f67b", func(t *testing.T) { replay(t, "released.txt") })
	t.Run("3e6de1f", func(t *testing.T) { replay(t, "released-3e6de1f.txt") })
}

// replay runs the lines of a transcript in turn in one folder, so later ones use the files of earlier ones.
func replay(t *testing.T, name string) {
	transcript, err := os.ReadFile("../../testdata/" + name)
	must(t, err)
	folder, sessions := t.TempDir(), strings.Split(string(transcript), "\n$ ")[1:]
	for _, session := range sessions {
		line, want, _ := strings.Cut(session+"\n", "\n")
		cmd := exec.Command("sh", "-c", line)
		cmd.Dir, cmd.Env = folder, []string{"HOME=" + folder, "PATH=" + binaries + ":" + os.Getenv("PATH")}
		r := finish(t, cmd)
		if r.status != 0 {
			r.stdout += fmt.Sprintf("[status %d]\n", r.status)
		}
		if r.stdout != want {
			t.Errorf("$ %s\n%s%s\nthe release printed:\n%s", line, r.stdout, r.stderr, want)
		}
	}
	if len(sessions) < 100 {
		t.Errorf("only %d commands were read", len(sessions))
	}
}
