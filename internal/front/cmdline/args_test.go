package cmdline

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
)

func runSample(t *testing.T, args string) (seen string, err error) {
	action := func(c *cli.Context) error {
		n, err := Int(c, "n", 7, -5, 1e15)
		seen = fmt.Sprintf("%s %v %d %v", c.Command.Name, c.Args().Slice(), n, c.Bool("loud"))
		return err
	}
	app := &cli.App{
		Name: "app", Writer: io.Discard, Action: action,
		Flags:    []cli.Flag{&cli.StringFlag{Name: "n"}, &cli.BoolFlag{Name: "loud"}},
		Commands: []*cli.Command{{Name: "sub", Action: action, Flags: []cli.Flag{&cli.StringFlag{Name: "n"}}}},
	}
	err = Run(t.Context(), app, strings.Fields(args))
	return seen, err
}

func TestFlagsStandAnywhere(t *testing.T) {
	for args, want := range map[string]string{
		"-23 3":                  "app [-23 3] 7 false",
		"-(2+1) --loud - --n -5": "app [-(2+1) -] -5 true",
		"--n 010 sub x":          "sub [x] 10 false",
		"sub x --n=1e14":         "sub [x] 100000000000000 false",
		"sub -- --loud":          "sub [--loud] 7 false",
		"sub x --help":           "",
		"help sub":               "",
	} {
		if seen, err := runSample(t, args); err != nil || seen != want {
			t.Errorf("%s: got %q, %v; want %q", args, seen, err, want)
		}
	}
}

func TestUsageErrors(t *testing.T) {
	for args, cause := range map[string]string{
		"--lod": "did you mean --loud", "--what": "unknown flag", "sub --loud": "does not apply", "--n": "needs a value",
		"--n --loud": "needs a value", "--n sub": "not a number", "--n -6": "from -5", "--loud=perhaps": "perhaps",
	} {
		if _, err := runSample(t, args); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want bad input with %q", args, err, cause)
		}
	}
}

func TestNearest(t *testing.T) {
	names := []string{"batch", "table", "char", "cohen", "coeffs", "digits", "db", "double-check", "N", "k"}
	for word, want := range map[string]string{
		"tabel": "table", "Batch": "batch", "character": "char", "coefs": "coeffs", "dig": "digits", "doublecheck": "double-check",
		"n": "N", "x": "", "five": "", "zzz": "", "": "",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}
