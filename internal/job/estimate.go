package job

import (
	"context"
	"errors"
)

type estimateKey struct{}

var errEstimated = errors.New("the job was only estimated")

// Estimate is the cost that a request would give to Admit. The request is called with a context on
// which Admit fails, so it does no long work. The cost is 0 if it ends without asking.
func Estimate(ctx context.Context, request func(context.Context) error) Cost {
	var cost Cost
	_ = request(context.WithValue(ctx, estimateKey{}, &cost)) // the real call will give any other error
	return cost
}
