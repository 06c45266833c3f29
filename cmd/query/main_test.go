package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/quadl/quadl/internal/front/command"
)

// The tests run their own executable as the command.
const runAsQuery = "QUADL_TEST_RUN_AS_QUERY"

func TestMain(m *testing.M) {
	if os.Getenv(runAsQuery) != "" {
		main()
	}
	os.Exit(m.Run())
}

// program prepares a process that has query on its path, and no database to find.
func program(t *testing.T, name string, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	home := t.TempDir()
	if err := os.Symlink(self, filepath.Join(home, "query")); err != nil {
		t.Fatal(err)
	}
	if name == "query" {
		name = filepath.Join(home, name)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute) // turns a hang into a failure
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = home
	cmd.Env = []string{
		runAsQuery + "=1", "HOME=" + home, "PATH=" + home + ":" + os.Getenv("PATH"), "GORACE=atexit_sleep_ms=0",
		"GOCOVERDIR=" + home,
	}
	return cmd
}

type result struct {
	stdout, stderr string
	status         int
}

func finish(t *testing.T, cmd *exec.Cmd, stdin string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func query(t *testing.T, args, stdin string) result {
	t.Helper()
	return finish(t, program(t, "query", strings.Fields(args)...), stdin)
}

func needProgram(t *testing.T, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not installed", name)
	}
}

func TestValues(t *testing.T) {
	for args, want := range map[string]string{
		"5 2": "-2/5", "-23 3": "-48", "-23 --threads 1 3 --no-db": "-48", "-5^2+2 1": "3", "−23 1": "3",
		"5 3": "0", "1 1": "-1/2", "-4 1": "1/2", "--kernel portable --level 8 --double-check 17 2": "-4",
		"--field 20 2": "-2/5", "--imprimitive 20 2": "-6/5", "--bernoulli 5 2": "4/5", "--bernoulli 1 1": "-1/2",
		"5 2 --mod 7": "1", "5 2 --mod 10^30+1": "400000000000000000000000000000", "1 12 --digits 4": "0.02109",
		"zeta 5 2": "1/30", "--digits 2 zeta 2.2.5.1 2": "0.033", "cohen 2 20": "-22/5", "cohen 1 0": "-1/12",
		"coeffs --k 2 --N 4": "0\t-2/5", "coeffs --k 1 --N 1 --e -1 --mod 5": "0\t2",
	} {
		if got := query(t, args, ""); got != (result{stdout: want + "\n"}) {
			t.Errorf("query %s: got %+v, want %s", args, got, want)
		}
	}
}

func TestNotesGoToStandardError(t *testing.T) {
	for args, want := range map[string][2]string{
		"char 5.2 1":              {"1/5*z + 3/5\n", "z = exp(2πi/4)"},
		"char 5.2 1 --mod 7":      {"3*z + 2\n", "z = "},
		"char 20.9 2":             {"-6/5\n", "z = "},
		"char 20.9 2 --primitive": {"-2/5\n", "z = "},
		"char 2.1 2":              {"1/12\n", "z = "},
		"--digits 2 zeta 20 2":    {"0.033\n", "Q(√5)"},
		"zeta 49 2":               {"-1/12\n", "Q(√49) = Q"},
		"--explain 5 2":           {"-2/5\n", "\n"},
	} {
		if got := query(t, args, ""); got.status != 0 || got.stdout != want[0] || !strings.Contains(got.stderr, want[1]) {
			t.Errorf("query %s: got %+v, want %q", args, got, want)
		}
	}
}

func TestBadInputExitsWith2(t *testing.T) {
	for args, cause := range map[string]string{
		"5": "D k", "5 2 3": "D k", "0 2": "0", "6 2": "mod 4", "7 2": "mod 4", "45 2": "--field",
		"5 -1": "k is 1−s", "5 0": "at least 1", "five 2": "not a number", "5 2.5": "not an integer",
		"10^18+1 2": "10^18", "5 10^6+1": "10^6", "9^9^9 2": "too large", "1.23457E+11 2": "rounded",
		"10^15+1 10^5": "--force", "5 2 --mod 5": "denominator", "5 2 --mod 0": "at least 2",
		"5 2 --mod 7 --digits 3": "choose one", "5 2 --digits 0": "--digits", "5 2 --format xml": "json",
		"5 2 --method guess": "euler", "5 2 --level 9": "level", "5 2 --level T": "T", "5 2 --threads -1": "--threads",
		"5 2 --db x --no-db": "choose one", "5 2 --explian": "--explain", "5 2 --primitive": "does not apply",
		"char 6.2 2": "coprime", "char 5.2.1 2": "Conrey", "cohen 2 -4": "0 ≤ n", "zeta 0 2": "D = 0",
		"coeffs --k 4": "--N", "coeffs --k 5 --N 1": "--e", "coeffs --k 4 --N T": "N = 16", "info x": "no arguments",
		"batch missing.txt": "missing.txt", "batch .": "folder", "batch --method guess": "euler", "completion csh": "fish",
	} {
		got := query(t, args, "")
		if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, cause) || strings.Count(got.stderr, "\n") != 1 {
			t.Errorf("query %s: got %+v, want status 2 and one line with %q", args, got, cause)
		}
	}
}

func TestHelpAndVersion(t *testing.T) {
	names := []string{""}
	for _, c := range command.NewApp().Commands {
		names = append(names, c.Name)
	}
	for _, name := range names {
		got := query(t, name+" --help", "")
		_, examples, _ := strings.Cut(got.stdout, "Examples:")
		if got.status != 0 || !strings.Contains(examples, "query "+name) {
			t.Errorf("query %s --help has no examples: %+v", name, got)
		}
	}
	if got := query(t, "--version", ""); got.status != 0 || !strings.HasPrefix(got.stdout, "query version ") {
		t.Errorf("got %+v", got)
	}
}

func TestCompletion(t *testing.T) {
	// Each script completes the words that it is given as arguments; zsh's compadd is stood in for.
	scripts := map[string]string{
		"bash": `eval "$(query completion bash)"; COMP_WORDS=("$@"); COMP_CWORD=$(($#-1)); _query; echo "${COMPREPLY[@]}"`,
		"zsh": `compdef() { :; }; compadd() { shift; print -- ${(M)@:#$current*}; }; eval "$(query completion zsh)"; ` +
			`words=("$@"); CURRENT=$#; _query`,
		"fish": `query completion fish | source; complete -C "$argv[2..]" | cut -f1`,
	}
	for shell, script := range scripts {
		t.Run(shell, func(t *testing.T) {
			needProgram(t, shell)
			for line, want := range map[string]string{
				"query ba": "batch", "query 5 2 --method eu": "euler", "query char --pr": "--primitive",
				"query completion z": "zsh", "query info --no": "--no-db",
			} {
				args := append([]string{"-c", script, shell}, strings.Fields(line)...)
				if got := finish(t, program(t, shell, args...), ""); strings.TrimSpace(got.stdout) != want {
					t.Errorf("%s: got %+v, want %s", line, got, want)
				}
			}
		})
	}
}
