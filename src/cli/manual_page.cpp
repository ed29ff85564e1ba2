#include <set>

#include "base/text.hpp"
#include "cli/flags.hpp"
#include "cli/subcommands.hpp"

namespace tcim {
namespace {

constexpr const char* kManualHead = R"(.TH TCIM 1 "" "tcim" "User Commands"
.SH NAME
tcim - pick the seeds that win the most of a network against a rival
.SH SYNOPSIS
tcim COMMAND [ARGUMENTS] [OPTIONS], tcim COMMAND --help, or tcim --version
.SH DESCRIPTION
A rival has seeded a network. tcim picks the k nodes that win the most of it, by the algorithm of Lin and Lui.
Each command runs alone, under mpirun(1) or under srun(1), and gives the same answer on any number of ranks.
.SH COMMANDS
)";

constexpr const char* kManualFoot = R"(.SH SIGNALS
With --checkpoint, each of SIGUSR1, SIGTERM and SIGINT makes the job save and stop.
.SH EXIT STATUS
0, done; 1, failed while running; 2, bad usage or input; 75, stopped with a checkpoint, and can be resumed.
.SH ENVIRONMENT
.TP
.B TCIM_ALONE
1 runs this process by itself and without MPI, whatever started it.
.TP
.B TCIM_SIMD
off or avx2 limits the vector instructions used. The answer stays the same.
.SH SEE ALSO
The manual in share/doc/tcim, and the job files and Slurm scripts in share/tcim, under the install prefix.
)";

}  // namespace

std::string manual_page() {
  std::string page = kManualHead;
  std::set<std::string> shown;
  for (const Subcommand& command : subcommands()) {
    page +=
        fmt::format(".SS tcim {}\n{}.\n.PP\n.nf\n{}\n.fi\n", command.name, command.summary, command.examples);
    std::string others;
    for (const Option& option : Command(command.name, FrontEnd::Program).options) {
      const std::string entry =
          fmt::format(".TP\n\\fB{}\\fR {}\n{}.\n", flag_of(option), placeholder_of(option), help_of(option));
      shown.insert(entry).second ? page += entry : others += ' ' + flag_of(option);
    }
    if (!others.empty()) page += fmt::format(".PP\nIt also takes these, as above:{}.\n", others);
  }
  std::string roff;
  for (const char character : page + kManualFoot)
    roff += character == '-' ? "\\-" : std::string(1, character);
  return roff;
}

}  // namespace tcim
