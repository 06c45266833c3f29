package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"testing"
)

// The program script gives the command a terminal.
func TestProgressOnATerminalUntilCtrlC(t *testing.T) {
	needProgram(t, "script")
	for command, label := range map[string]string{
		"exec query --force " + longJob:                              "L for D = ",
		"echo " + longJob + " | query batch --force":                 "line 1: ",
		"echo " + longJob + " > list; exec query batch list --force": "batch: ",
	} {
		cmd := program(t, "script", "-qec", command, "/dev/null")
		keyboard, _ := cmd.StdinPipe()
		pipe, _ := cmd.StdoutPipe()
		must(t, cmd.Start())
		screen, shown := bufio.NewReader(pipe), ""
		for !strings.Contains(shown, label) {
			c, err := screen.ReadByte()
			if shown += string(rune(c)); err != nil {
				t.Fatalf("%s showed only %q", command, shown)
			}
		}
		fmt.Fprint(keyboard, "\x03")
		_, _ = io.Copy(io.Discard, screen)
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
			t.Errorf("%s: got %v, want the status of SIGINT", command, err)
		}
	}
}
