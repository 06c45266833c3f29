// Package fault sorts errors into the kinds that callers and exit statuses tell apart.
package fault

import (
	"errors"
	"fmt"
)

// The kinds, for errors.Is.
var (
	ErrInput    = errors.New("bad input")
	ErrTooLong  = errors.New("job too long")
	ErrDatabase = errors.New("bad database")
	ErrCheck    = errors.New("check failed")
)

type kinded struct{ kind, cause error }

func (e kinded) Error() string   { return e.cause.Error() }
func (e kinded) Unwrap() []error { return []error{e.kind, e.cause} }

// Input reports a request that is malformed, beyond a limit, or for a method that does not apply.
func Input(format string, args ...any) error {
	return kinded{ErrInput, fmt.Errorf(format, args...)}
}

// TooLong reports a job refused for its estimated time.
func TooLong(format string, args ...any) error {
	return kinded{ErrTooLong, fmt.Errorf(format, args...)}
}

// Database reports a file that is missing, foreign, damaged or too new.
func Database(format string, args ...any) error {
	return kinded{ErrDatabase, fmt.Errorf(format, args...)}
}

// Check reports a computed result that failed its verification.
func Check(format string, args ...any) error {
	return kinded{ErrCheck, fmt.Errorf(format, args...)}
}

// ExitStatus is 0 for success, 2 for a refused request and 1 for any other failure.
func ExitStatus(err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, ErrInput), errors.Is(err, ErrTooLong):
		return 2
	}
	return 1
}
