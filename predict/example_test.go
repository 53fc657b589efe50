package predict_test

import (
	"fmt"

	"github.com/jpegkit/jpegkit/predict"
)

func ExamplePredictor_Differences() {
	first, second := []uint16{130, 132, 134}, []uint16{131, 133, 136}
	differences := make([]int16, 3)
	predict.Plane.Differences(differences, first, nil, 8)
	fmt.Println(differences)
	predict.Plane.Differences(differences, second, first, 8)
	fmt.Println(differences)
	// Output:
	// [2 2 2]
	// [1 0 1]
}
