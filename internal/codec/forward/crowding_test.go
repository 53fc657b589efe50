package forward

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestHelpersRestOnlyAfterALoss(t *testing.T) {
	const job = 10 * time.Microsecond
	require.Zero(t, timeAlone(30*job, job, 20))
	require.Equal(t, aloneFactor*20*job, timeAlone(40*job, job, 20))
	require.Equal(t, longestAlone, timeAlone(time.Hour, job, 20))
}
