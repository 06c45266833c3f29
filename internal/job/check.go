package job

import (
	"fmt"

	"github.com/quadl/quadl/internal/fault"
)

// A Way is one way to compute a value.
type Way[V any] struct {
	Name    string  // as it stands in a sentence, such as "the method euler"
	Seconds float64 // its estimate, by which the progress is shared out
	Run     func(Job) (V, error)
}

// DoubleCheck computes a value in the first way and then, unless second.Run is nil, in the second.
// Values that differ are a fault.ErrCheck.
func DoubleCheck[V any](j Job, first, second Way[V], equal func(a, b V) bool) (V, error) {
	if second.Run == nil {
		return first.Run(j)
	}
	var none V
	share := first.Seconds / (first.Seconds + second.Seconds)
	value, err := first.Run(j.Part(share))
	if err != nil {
		return none, err
	}
	j.Reach(share)
	j.Explain("double check: by %s", second.Name)
	again, err := second.Run(j.Part(1 - share))
	if err != nil {
		return none, fmt.Errorf("in the double check: %w", err)
	}
	if !equal(value, again) {
		return none, fault.Check("%s and %s give different values; please report this", first.Name, second.Name)
	}
	j.Explain("double check: the two values are equal")
	return value, nil
}
