// Query prints values of Dirichlet L-functions at integers; see docs/query.md. Its functions are
// described in internal/front/catalog, and its command line is internal/front/command.
package main

import "github.com/quadl/quadl/internal/front/command"

func main() { command.Main() }
