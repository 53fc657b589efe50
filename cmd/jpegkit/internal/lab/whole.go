package lab

func (l *Lab) handleWhole() {}
