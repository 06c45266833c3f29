package sums

import (
	"math"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ntt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
)

// Seconds on one thread. BenchmarkRoutes in package table sets them.
const (
	perFactoring  = 10e-9   // of an n
	perSieveStart = 6e-9    // of a prime in a block
	perCopy       = 0.8e-9  // of a residue into or out of a vector
	perProduct    = 0.17e-9 // in one lane, with IFMA
	perWindow     = 3.5e-9  // with IFMA
	perWordTimes  = 1e-9    // a product of two words, outside the vector kernels
	perValue      = 35e-9   // to check a value and hand it on
	perPiece      = 100e-6  // to lay out a piece
	perPass       = 20e-6   // to prepare a prime
	perFieldStart = 10e-6   // to prepare the transforms modulo a prime
)

// seconds estimates a piece, without turning its residues into rows.
func (l layout) seconds() float64 {
	size := float64(l.lastGap())
	factoring := size * (perFactoring + perSieveStart*math.Sqrt(size)/math.Log(size)/blockNumbers*2)
	if !l.keepFactors {
		factoring *= float64(l.passes())
	}
	adding := l.additionSeconds
	if l.transformSize != 0 {
		adding = l.transformSeconds
	}
	horner := 2 * perWordTimes * l.meanPlanes() * float64(l.sumRows*len(l.sumClasses))
	return perPiece + l.bytes()*route.PerFreshByte + factoring + float64(l.passes())*(perPass+l.termSeconds()+adding()+horner)
}

// meanPlanes is the mean number of planes in a pass. A pass for S_j alone has j + 1.
func (l layout) meanPlanes() float64 {
	if l.separate {
		return float64(l.planes+2) / 2
	}
	return float64(l.planes)
}

// rowSeconds is for turning the residues of L into rows.
func (l layout) rowSeconds() float64 {
	return l.Rows() * (perValue + 2*float64(l.primes*l.primes)*perWordTimes)
}

// termSeconds is for the V_a of one pass.
func (l layout) termSeconds() float64 {
	columns, kernel := float64(l.shape.Columns), l.kernel
	if l.alone>>residue.PrimeBits != 0 {
		kernel = job.Portable
	}
	product := perProduct * kernel.Cost(residue.Lanes)
	terms := float64(l.gapRows * len(l.gapClasses))
	copies, products := 2+4*columns, columns*(columns+4)
	if l.separate {
		copies, products = 5+l.meanPlanes(), 4+3*l.meanPlanes()
	}
	perPrime := columns * (columns*20 + float64(smallBound(l.lastGap())*len(l.twists()))*8) * perWordTimes
	return terms*(copies*perCopy+(products+1.5*math.Log2(float64(l.k)))*product) + perPrime/float64(l.passesPerPrime())
}

func (l layout) additionSeconds() float64 {
	// Each s meets a third of the integers above s², and for even k half of those.
	rootLevel, sums := math.Sqrt(float64(l.level)), float64(l.sumRows*len(l.sumClasses))
	windows := (math.Sqrt(float64(l.Low)) + math.Sqrt(float64(l.High))) / 2 * sums / rootLevel / window
	// Each chunk visits each window of sums through 16 or 8 links.
	visits := float64(route.CeilDiv(l.gapRows, l.chunkRows)) * sums / window * 16 / rootLevel
	// An addition gains less from wide vectors than a product does.
	return l.meanPlanes() * (windows*math.Sqrt(l.kernel.Cost(residue.Lanes)) + 3*visits) * perWindow
}

func (l layout) transformSeconds() float64 {
	// A product of spectra, or a pass over a buffer, takes about half a transform.
	sums := len(l.sumClasses)
	transforms := 1.25*float64(l.thetaKinds) + l.meanPlanes()*(float64(len(l.gapClasses)+sums)+float64(sums*(l.linkCount+1))/2)
	chunks := route.CeilDiv(l.gapRows, l.chunkRows)
	each := ntt.Seconds(l.kernel, l.product((chunks-1)/2*l.chunkRows, l.chunkRows).length)
	return perFieldStart + float64(chunks)*transforms*each
}
