package weights

// The times in this package, in seconds on one thread.
const (
	perRow           = 100e-9  // to read a value from a column
	perColumn        = 5e-6    // to start a column of residues
	perSymbol        = 60e-9   // for one value of χ
	perWeight        = 30e-9   // for the factorials and scales of one weight
	perClass         = 400e-9  // to start the powers of one residue class, in the direct power sums
	perClassAndPower = 0.35e-9 // for each of those powers, in the units of Kernel.Cost
	perChirpTerm     = 40e-9   // to prepare a term of the chirp transform
	perCheckProduct  = 8e-9    // for a product in the field of p² elements

	// Joint sums are not even planned against a way that takes less than this for each weight.
	leastJointSeconds = 50e-6
)
