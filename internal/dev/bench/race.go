package main

import (
	"slices"
	"time"
)

// A contender does the work of a case on picture i.
type contender func(i int) error

// timings are seconds by round, picture and side: ours, then the peer's.
type timings [][][2]float64

func race(ours, peer contender, pictures, rounds int, warmUp bool) (times timings, err error) {
	if warmUp {
		if _, err := race(ours, peer, pictures, 1, false); err != nil {
			return nil, err
		}
	}
	for round := range max(rounds, 1) {
		seconds := make([][2]float64, pictures)
		for i := range pictures {
			// Whoever goes second finds the picture in cache, so they swap.
			for turn := range 2 {
				side := (turn + i + round) % 2
				start := time.Now()
				if err := [2]contender{ours, peer}[side](i); err != nil {
					return nil, err
				}
				seconds[i][side] = time.Since(start).Seconds()
			}
		}
		times = append(times, seconds)
	}
	return times, nil
}

// medians returns our speed in Mpixel/s, and as a ratio to the peer's, on the chosen pictures.
func (t timings) medians(pictures []*picture, chosen func(i int) bool) (speed, ratio float64) {
	var speeds, ratios []float64
	for _, round := range t {
		var ours, peer, pixels float64
		for i, seconds := range round {
			if chosen(i) {
				ours, peer = ours+seconds[0], peer+seconds[1]
				pixels += float64(len(pictures[i].pixels.Pix) / 4)
			}
		}
		speeds, ratios = append(speeds, pixels/ours/1e6), append(ratios, peer/ours)
	}
	slices.Sort(speeds)
	slices.Sort(ratios)
	return speeds[len(t)/2], ratios[len(t)/2]
}

func every(int) bool { return true }
