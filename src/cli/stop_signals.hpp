#pragma once

namespace tcim {

// Holds SIGUSR1 back. The others must be able to end a start of MPI that hangs.
void hold_early_warning();

// Holds SIGUSR1, SIGTERM and SIGINT back until the options show what they should do.
void hold_stop_signals();

// Lets them in. If `as_requests`, they only ask for a stop, though a second SIGINT ends the process.
void release_stop_signals(bool as_requests);

bool stop_was_signalled();

}  // namespace tcim
