package sums

import (
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
)

// A fold writes each m and each gap as period·row + class. Only about a third of the classes hold a
// fundamental |D|. The gaps of those |D| lie in a quarter of the classes for even k, and in three quarters for
// odd k. Only these classes are stored, each as a stream.
type fold struct {
	period, level          int   // level is N
	sumClasses, gapClasses []int // the class of each stream
	sumStream, gapStream   []int // the stream of each class that is stored
	thetaKinds             int   // the number of different keys among the links, in a fold for the transforms
	linkCount              int   // and that of the links of one stream of sums
}

// folds is the fold of each route, made when it is first needed.
type folds struct{ additions, transforms func() *fold }

const (
	// Modulo 144 the squares lie in so few classes that additions use each stream of terms many
	// times while it is in the cache.
	additionPeriod = 16 * 9
	// Modulo 16 a stream of sums takes only two or four products of series.
	transformPeriod = 16
	// Modulo 4 it takes half as many. But then whole classes modulo 4 must be wanted.
	shortPeriod = 4
)

// fundamentalFolds hold the fundamental |D|, for even and for odd k.
var fundamentalFolds = [2]folds{newFolds(2, transformPeriod, mayBeFundamental(1)), newFolds(3, transformPeriod, mayBeFundamental(-1))}

func mayBeFundamental(sign int) func(class, period int) bool {
	return func(class, period int) bool {
		return arith.Discriminant(sign*class).FundamentalAtTwo() && (period%9 != 0 || class%9 != 0)
	}
}

// newFolds stores the sums of the wanted classes, for the weights of the parity of k. The period is
// that of the transforms.
func newFolds(k arith.Weight, period int, wanted func(class, period int) bool) folds {
	level := int(forms.BaseFamily(k).Shape(k).N)
	return folds{
		sync.OnceValue(func() *fold { return newFold(additionPeriod, level, wanted) }),
		sync.OnceValue(func() *fold {
			f, keys := newFold(period, level, wanted), map[int]bool{}
			links := f.links(0)
			for _, l := range slices.Concat(links...) {
				keys[l.key] = true
			}
			f.thetaKinds, f.linkCount = len(keys), len(links[0])
			return f
		}),
	}
}

func newFold(period, level int, wanted func(class, period int) bool) *fold {
	f := &fold{period: period, level: level, sumStream: make([]int, period), gapStream: make([]int, period)}
	isGap := make([]bool, period)
	for class := range period {
		if !wanted(class, period) {
			continue
		}
		f.sumStream[class], f.sumClasses = len(f.sumClasses), append(f.sumClasses, class)
		for s := range period / 2 {
			isGap[f.gapClass(class, s)] = true
		}
	}
	for class := 0; class < period; class += level {
		if isGap[class] {
			f.gapStream[class], f.gapClasses = len(f.gapClasses), append(f.gapClasses, class)
		}
	}
	return f
}

func (f *fold) gapClass(class, s int) int { return (class + f.period - s*s%f.period) % f.period }

// A link joins a stream of sums to a stream of terms. For each of its rising shifts, the sum in row i
// has two terms, for ±s, in row i − shift.
type link struct {
	stream int
	key    int // links with the same key have the same shifts
	shifts []int32
}

// links lists the links of each stream of sums. Their shifts cover every s > 0 with s² ≤ high. For a
// small high they cover a few more s, so that every link that can exist has a shift.
func (f *fold) links(high uint64) [][]link {
	// As s² = period·shift + class − gap, the shifts depend only on key = class − gap + period.
	shifts := make([][]int32, 2*f.period)
	for s := 1; uint64(s*s) <= high || s <= f.period/2; s++ {
		row, square := int32(s*s/f.period), s*s%f.period
		shifts[square], shifts[square+f.period] = append(shifts[square], row+1), append(shifts[square+f.period], row)
	}
	links := make([][]link, len(f.sumClasses))
	for i, class := range f.sumClasses {
		for square := range f.period {
			gap := (class + f.period - square) % f.period
			if key := class - gap + f.period; gap%f.level == 0 && shifts[key] != nil {
				links[i] = append(links[i], link{f.gapStream[gap], key, shifts[key]})
			}
		}
	}
	return links
}

// A plane is all the streams of one function, such as V_a or its sums. A sheet holds several planes
// at the same rows.
type sheet struct {
	words           []uint64
	streams, stride int
}

// stride is the words from one stream to the next: an odd number of cache lines, so that the streams
// do not compete for the same places in the cache. The length is a multiple of 8.
func stride(length int) int { return length | 8 }

func (s sheet) stream(plane, stream int) []uint64 {
	return s.words[(plane*s.streams+stream)*s.stride:][:s.stride]
}

// from is the sheet without its first planes.
func (s sheet) from(plane int) sheet {
	s.words = s.words[plane*s.streams*s.stride:]
	return s
}
