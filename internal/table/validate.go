package table

import "github.com/quadl/quadl/internal/derived"

// Validate gives the error that Run would for a range that is reversed or beyond the limits.
func Validate(request derived.Request, table Range) error { return table.validate(request) }
