package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/job"
)

// Settings are what the options of a request come to.
type Settings struct {
	quadl.Options
	Shard, Shards int   // as in quadl.Range
	Memory        int64 // likewise

	mayRound bool // see AllowRounding
}

// An Option is a flag of the command, and a member of the options of serve.
type Option struct {
	Name    string // as a flag; serve writes _ for -
	Usage   string
	Choices []string // for completion

	flip  func(*Settings)                            // of a switch
	parse func(s *Settings, name, text string) error // of any other option
}

// IsSwitch reports whether the option takes no value.
func (o *Option) IsSwitch() bool { return o.flip != nil }

// Set gives the option a value, or turns a switch on; name says in errors what the text stands for.
func (o *Option) Set(s *Settings, name, text string) error {
	if o.IsSwitch() {
		o.flip(s)
		return nil
	}
	return o.parse(s, name, text)
}

const maxThreads = 4096

// The options. Package quadl validates the values that it is given.
var (
	field = &Option{
		Name: "field", Usage: "take the character of Q(√D), for any D ≠ 0",
		flip: func(s *Settings) { s.Field = true },
	}
	imprimitive = &Option{
		Name: "imprimitive", Usage: "take the symbol (D/·) as it stands, with its Euler factors",
		flip: func(s *Settings) { s.Imprimitive = true },
	}
	primitive = &Option{
		Name: "primitive", Usage: "take the primitive character that induces χ",
		flip: func(s *Settings) { s.Primitive = true },
	}
	bernoulli = &Option{
		Name: "bernoulli", Usage: "print B_{k,χ} = −k·L(χ, 1−k) in place of L; B_1 = −1/2 for D = 1",
		flip: func(s *Settings) { s.Bernoulli = true },
	}
	digits = &Option{
		Name: "digits", Usage: "print a decimal, correctly rounded to `N` significant digits",
		parse: func(s *Settings, name, text string) error {
			n, err := notation.ParseBounded(name, text, 1, notation.MaxDigits)
			s.Digits = int(n)
			return err
		},
	}
	mod = &Option{
		Name: "mod", Usage: "print the residue modulo `M`",
		parse: func(s *Settings, name, text string) (err error) {
			if s.Mod, err = notation.ParseLongInt(text); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			return nil
		},
	}
	method = &Option{
		Name: "method", Usage: "force `METHOD`: " + strings.Join(methodNames(), ", "), Choices: methodNames(),
		parse: func(s *Settings, _, text string) error { s.Method = text; return nil },
	}
	level = &Option{
		Name: "level", Usage: "force the bracket sums of level `N`, or T", Choices: notation.LevelNames(),
		parse: func(s *Settings, _, text string) error { s.Level = text; return nil },
	}
	doubleCheck = &Option{
		Name: "double-check", Usage: "compute again by an independent method, and fail if the two differ",
		flip: func(s *Settings) { s.DoubleCheck = true },
	}
	grh = &Option{
		Name: "grh", Usage: "let any class number assume the generalized Riemann hypothesis, where that is faster",
		flip: func(s *Settings) { s.GRH = true },
	}
	force = &Option{
		Name: "force", Usage: "run a job that is estimated at over an hour",
		flip: func(s *Settings) { s.Force = true },
	}
	threads = &Option{
		Name: "threads", Usage: "use at most `N` threads (default: all cores)",
		parse: func(s *Settings, name, text string) error {
			n, err := notation.ParseBounded(name, text, 0, maxThreads)
			s.Threads = int(n)
			return err
		},
	}
	kernel = &Option{
		Name: "kernel", Usage: "force `KERNEL`: " + strings.Join(job.KernelNames(), ", "), Choices: job.KernelNames(),
		parse: func(s *Settings, _, text string) error { s.Kernel = text; return nil },
	}
	shard = &Option{
		Name: "shard", Usage: "print only part `I/N` of a table, with I from 0; the parts joined in order are the whole",
		parse: func(s *Settings, _, text string) (err error) {
			s.Shard, s.Shards, err = notation.ParseShard(text)
			return err
		},
	}
	memory = &Option{
		Name: "memory", Usage: "keep a table within `SIZE`, such as 4G or 500M (default: 2/5 of what is allowed)",
		parse: func(s *Settings, name, text string) (err error) {
			s.Memory, err = notation.ParseSize(name, text)
			return err
		},
	}
)

// Options lists every option, in the order of the help.
var Options = []*Option{
	field, imprimitive, primitive, bernoulli, digits, mod, method, level, doubleCheck, grh, force, threads, kernel, shard, memory,
}

// TableOptions apply only to a range that a function's Table serves.
var TableOptions = []*Option{shard, memory}

// running is the given options, and those of every function.
func running(own ...*Option) []*Option { return slices.Concat(own, []*Option{force, threads, kernel}) }

// fromLValues is the given options, and those of a function that is computed from L-values.
func fromLValues(own ...*Option) []*Option {
	return append(running(own...), method, level, doubleCheck, grh)
}

func methodNames() (names []string) {
	for _, m := range eval.Methods() {
		names = append(names, string(m))
	}
	return names
}
