//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// testdata/released.txt is what the commands of release 5e9f67b printed on standard output, with
// each exit status that was not 0. Every later release must print the same. The lines run in turn
// in one folder, so later ones use the databases of earlier ones.
func TestTheReleasedCommands(t *testing.T) {
	must(t, compile("../query"))
	transcript, err := os.ReadFile("../../testdata/released.txt")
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
