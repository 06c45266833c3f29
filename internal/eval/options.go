package eval

import (
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/cli/progress"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// Method names a way to compute a value. The empty string is Auto.
type Method string

// The methods that can be forced.
const (
	Auto      Method = "auto"
	Brackets  Method = "brackets"
	Closed    Method = "closed"
	Euler     Method = "euler"
	Bernoulli Method = "bernoulli"
	Approx    Method = "approx"
	Hecke     Method = "hecke"
)

// reducedForms counts classes at k = 1. Only Auto chooses it.
const reducedForms Method = "reduced forms"

// Methods lists the names that ParseMethod takes.
func Methods() []Method { return []Method{Auto, Brackets, Closed, Euler, Bernoulli, Approx, Hecke} }

// ParseMethod reads a method's name.
func ParseMethod(name string) (Method, error) {
	if !slices.Contains(Methods(), Method(name)) {
		return Auto, fault.Input("unknown method %q: use one of %v", name, Methods())
	}
	return Method(name), nil
}

// Options say how to compute. No value depends on them.
type Options struct {
	Method      Method
	Level       *forms.Level // forces the family of Brackets
	Kernel      residue.Kernel
	Threads     int  // 0 for all cores
	Force       bool // run a job of more than an hour
	DoubleCheck bool // compute again by an independent method
	Explain     func(line string)
	Progress    func(fraction float64) // called with a rising fraction, one call at a time
}

// resolved checks the options and fills in their defaults.
func (o Options) resolved() (Options, error) {
	if o.Method == "" {
		o.Method = Auto
	}
	if _, err := ParseMethod(string(o.Method)); err != nil {
		return o, err
	}
	if o.Level != nil {
		if o.Method != Auto && o.Method != Brackets {
			return o, fault.Input("--level chooses a family of the method brackets: drop it, or drop --method %s", o.Method)
		}
		o.Method = Brackets
	}
	o.Kernel, o.Threads = o.Kernel.Resolve(), job.Threads(o.Threads)
	return o, nil
}

func (o Options) explain(format string, args ...any) {
	if o.Explain != nil {
		o.Explain(fmt.Sprintf(format, args...))
	}
}

// stage maps the progress of one part of a job to the range from `from` to `to` of the whole.
// The result may be called from many goroutines.
func stage(report func(float64), from, to float64) func(float64) {
	if report == nil {
		return nil
	}
	var lock sync.Mutex
	reached := 0.0
	return func(fraction float64) {
		lock.Lock()
		defer lock.Unlock()
		if fraction > reached {
			reached = fraction
			report(from + fraction*(to-from))
		}
	}
}

const maxSeconds = 3600

// elapsed is the time that one thread's seconds take on the cores in use.
func (o Options) elapsed(seconds float64) float64 {
	return seconds / float64(min(job.Threads(o.Threads), runtime.NumCPU()))
}

// Refuse is an error if a job of so many seconds on one thread would take over an hour and is not forced.
func Refuse(seconds float64, o Options) error {
	if o.Force || o.elapsed(seconds) <= maxSeconds {
		return nil
	}
	return fault.TooLong("this job would take about %s: give --force to run it anyway", progress.Duration(o.elapsed(seconds)))
}
