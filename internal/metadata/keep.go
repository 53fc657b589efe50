package metadata

// Keep says what a user wants to stay of a file. Package photo documents the fields.
type Keep struct{ Profile, GainMap, Metadata, Location, Trailer bool }

// Edit returns the edit that drops the rest. The caller adds what became of the picture.
func (k Keep) Edit() Edit {
	return Edit{Strip: !k.Metadata, KeepProfile: k.Profile, StripLocation: !k.Location, DropTrailer: !k.GainMap && !k.Trailer}
}
