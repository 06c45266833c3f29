package quadl_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/quadl/quadl"
)

func TestCoefficientsIgnoreNoOption(t *testing.T) {
	for opts, refused := range map[*quadl.Options]string{
		{Method: "brackets"}: "", {Level: "4"}: "",
		{Method: "euler"}: "Options.Method", {Level: "8"}: "Options.Level",
	} {
		c, err := quadl.New().Coefficients(t.Context(), quadl.System{K: 2, N: "4"}, *opts)
		if refused == "" && (err != nil || len(c) != 1) || refused != "" && (!errors.Is(err, quadl.ErrInput) || !strings.Contains(err.Error(), refused)) {
			t.Errorf("%+v: %v, %v", *opts, c, err)
		}
	}
}
