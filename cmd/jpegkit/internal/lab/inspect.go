package lab

func (l *Lab) handleInspect() {}
