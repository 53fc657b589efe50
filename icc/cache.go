package icc

import (
	"bytes"
	"slices"
	"sync"
)

const (
	maxCached     = 16
	maxCacheBytes = 32 << 20
)

var transforms cache

// A cache holds the transforms that were used last, the newest first. It
// compares whole profiles, so no profile can pass for another.
type cache struct {
	mutex   sync.Mutex
	entries []cacheEntry
}

type cacheEntry struct {
	profile   []byte
	transform *Transform
}

// size is an upper bound on an entry's memory. Beside the copy of the profile,
// a grid takes under three times its bytes. Each of ten curves takes twice its
// bytes, which they may all share, unless it is parametric and has been sampled.
func (e cacheEntry) size() int {
	const sampledCurve = 20 << 10
	curve := max(min(2*len(e.profile), 4*maxCurvePoints), sampledCurve)
	return 4*len(e.profile) + 10*curve + 3*sampledCurve
}

func (c *cache) find(profile []byte, space Space) *Transform {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	i := c.index(profile, space)
	if i < 0 {
		return nil
	}
	found := c.entries[i]
	copy(c.entries[1:], c.entries[:i])
	c.entries[0] = found
	return found.transform
}

func (c *cache) index(profile []byte, space Space) int {
	return slices.IndexFunc(c.entries, func(e cacheEntry) bool {
		return e.transform.space == space && bytes.Equal(e.profile, profile)
	})
}

func (c *cache) add(profile []byte, t *Transform) {
	if (cacheEntry{profile: profile}).size() > maxCacheBytes {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.index(profile, t.space) >= 0 { // another goroutine was faster
		return
	}
	c.entries = slices.Insert(c.entries, 0, cacheEntry{bytes.Clone(profile), t})
	total := 0
	for i, e := range c.entries {
		total += e.size()
		if i == maxCached || total > maxCacheBytes {
			c.entries = slices.Delete(c.entries, i, len(c.entries))
			break
		}
	}
}
