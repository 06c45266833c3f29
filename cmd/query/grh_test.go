package main

import (
	"bufio"
	"strings"
	"testing"
)

// openingLines is the standard error of a long job up to its estimate, where the job is stopped.
func openingLines(t *testing.T, args string) (lines string) {
	cmd := program(t, "query", strings.Fields(args+" --force --explain")...)
	stderr, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("query did not start")
	}
	for scanner := bufio.NewScanner(stderr); !strings.Contains(lines, "estimate:") && scanner.Scan(); {
		lines += scanner.Text() + "\n"
	}
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
	return lines
}

func TestALongCountSaysOnceWhatGRHWouldSave(t *testing.T) {
	for args, notes := range map[string]int{
		"-10^13-10^11..-10^13 1":                1,
		"table --k 1 --from -10^13 --to -10^12": 1,
		"zeta -10^13..-10^12 1":                 1,
		"cohen 1 10^12..10^13":                  1,
		"lambda -10^13..-10^12 3 --summary":     1,
		"-10^13-10^11..-10^13 1 --grh":          0,
		"-10^13-10^11..-10^13 1 --method count": 0,
		"-10^13-10^11..-10^13 3":                0,
		"-10^16-10^11..-10^16 1":                0,
		"-10^12-300..-10^12 1":                  0,
	} {
		if got := openingLines(t, args); strings.Count(got, "which --grh would save") != notes || !strings.Contains(got, "estimate:") {
			t.Errorf("query %s: got %q, want %d notes", args, got, notes)
		}
	}
}

func TestGRHChangesNoValue(t *testing.T) {
	for _, args := range []string{
		"-10^12-3 1", "-10^12-300..-10^12 1", "zeta -10^12-3 1", "cohen 1 10^12..10^12+30", "lambda -10^12-3 5", "hminus 47", "char 1019.1018 1",
	} {
		want, got := query(t, args, ""), query(t, args+" --grh --explain", "")
		if got.status != 0 || got.stdout != want.stdout || !strings.Contains(got.stderr, "Riemann hypothesis") {
			t.Errorf("query %s: got %+v, want %+v", args, got, want)
		}
	}
}
