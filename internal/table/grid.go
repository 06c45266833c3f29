package table

import "github.com/quadl/quadl/internal/num/arith"

const (
	// period folds the integers into rows. A fundamental |D| lies in only a third of its classes,
	// and the squares in so few that each stream of V_a is used many times while it is in the cache.
	period     = 16 * 9
	sumClasses = period / 3
)

// A grid lays out the sums at m and the terms at the gaps m − s². Either number is
// period·row + class, and each class has a stream of its own, indexed by row.
type grid struct {
	level      int // N
	twisted    bool
	gapClasses []int
	sumStream  [period]int // by class, where a fundamental |D| can lie
	links      [sumClasses][]link
	zeroTerm   [sumClasses]int // the stream of the gap at s = 0, or −1
}

// A link says that the sum in row i has a pair of terms ±s in row i − shift of a stream, for each
// of the rising shifts.
type link struct {
	stream int
	shifts []int32
}

// streams is the number of classes of gaps: the multiples of 4, or for odd k all but 1 mod 4.
func (w *formula) streams() int {
	if w.twisted() {
		return period * 3 / 4
	}
	return period / 4
}

func newGrid(w *formula, s span) *grid {
	g := &grid{level: int(w.shape.N), twisted: w.twisted()}
	var gapStream [period]int
	for class := range period {
		if class%g.level == 0 && class%4 != 1 {
			gapStream[class], g.gapClasses = len(g.gapClasses), append(g.gapClasses, class)
		}
	}
	last, stream := int(arith.Isqrt(s.high)), 0
	for class := range period {
		if d := s.discriminant(uint64(class)); class%9 == 0 || d&3 != 1 && d&15 != 8 && d&15 != 12 {
			continue
		}
		var shifts [period][]int32
		for root := 1; root <= last; root++ {
			if gap := (class + period - root*root%period) % period; gap%g.level == 0 {
				shifts[gap] = append(shifts[gap], int32((root*root+gap-class)/period))
			}
		}
		for gap, list := range shifts {
			if list != nil {
				g.links[stream] = append(g.links[stream], link{gapStream[gap], list})
			}
		}
		if g.zeroTerm[stream] = -1; class%g.level == 0 {
			g.zeroTerm[stream] = gapStream[class]
		}
		g.sumStream[class] = stream
		stream++
	}
	return g
}

// A sheet is streams of equal length for each plane, with margins.
type sheet struct {
	words           []uint64
	streams, stride int
	firstRow, rows  int
}

// reshape gives each stream so many words, of any content.
func (s *sheet) reshape(planes, streams, length int) {
	s.streams, s.stride = streams, length|8 // an odd number of cache lines spreads over the cache's sets
	s.words = resized(s.words, planes*streams*s.stride)
}

func (s *sheet) stream(plane, stream int) []uint64 {
	return s.words[(plane*s.streams+stream)*s.stride:][:s.stride]
}
