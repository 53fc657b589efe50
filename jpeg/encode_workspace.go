package jpeg

import (
	"math/bits"
	"sync"
)

// A workspace is the scratch memory of an encoder's workers. How many tokens and
// coded bytes it must hold is known only afterwards, so it grows by appending.
type workspace struct {
	strips  []*strip // one for each worker
	coders  []*scanCoder
	batches []*batch   // one for each slot of parallel.Ordered
	pool    *sync.Pool // where it goes back to
}

// workspaces has a pool for each power of two of blocks. A workspace serves only
// pictures of about one size, so small ones do not keep a large one's memory live.
var workspaces [32]sync.Pool

func workspaceFor(c *Coefficients) *workspace {
	pool := &workspaces[bits.Len(uint(c.blockCount()))]
	if w, ok := pool.Get().(*workspace); ok {
		return w
	}
	return &workspace{pool: pool}
}
