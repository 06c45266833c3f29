package notation

import (
	"context"
	"math/big"
	"strings"

	"github.com/quadl/quadl/internal/job"
)

// Polynomial is the text of Σ coefficients[i]·variable^i, as GP writes it.
func Polynomial(coefficients []*big.Rat, variable string) string {
	var text strings.Builder
	s := &stream{Job: job.New(context.Background()), w: &text}
	s.polynomial(coefficients, variable)
	s.flush()
	return text.String()
}
