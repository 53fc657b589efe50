// Package pipeline does the whole job: a stranger's picture goes in, and JPEG files come out.
// Packages photo and thumbnail, the command and the lab are its doors, so the same
// request gives the same bytes through each.
//
//	open.go     a file becomes a [Photo], of which only the header has been read
//	options.go  what the user asks for, and which options conflict
//	request.go  what picture those options need: its samples, and whether its profile is applied
//	view.go     where a picture is turned, cropped, fitted and padded
//	memory.go   what that will take, judged before the work
//	picture.go  a [Picture] is decoded, once for several requests
//	shape.go    what the decoder has not done to its pixels is done
//	encode.go   it is encoded: at a quality, or as search.go and carry.go find
//	metadata.go its metadata follows
//	gainmap.go  and its gain map, if that is wanted
//
// Package rewrite does the work that loses nothing, and package formats reads what is not JPEG.
package pipeline
