package core

import "time"

const progressInterval = 50 * time.Millisecond

// A monitor connects a running computation to its Context and Progress.
type monitor struct {
	options     *Options
	done, total int
	reported    time.Time
	inCallback  bool
}

// Poll implements work.Poller.
func (m *monitor) Poll() error {
	if m.options.Progress != nil {
		if now := time.Now(); m.reported.IsZero() {
			m.reported = now
		} else if now.Sub(m.reported) >= progressInterval {
			m.inCallback = true
			m.options.Progress(m.done, m.total)
			m.inCallback, m.reported = false, time.Now()
		}
	}
	if m.options.Context != nil {
		return m.options.Context.Err()
	}
	return nil
}
