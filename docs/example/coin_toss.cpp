// A competition model of one's own, run on the ranks of a communicator. Prints each seed and its gain.
//   mpirun -n 3 coin_toss GRAPH K [RIVAL'S SEEDS...]
#include <iostream>
#include <tcim/mpi.hpp>
#include <tcim/tcim.hpp>

// A fair coin decides each tie, however many seeds each side has in it.
class CoinToss : public tcim::TieRule {
  std::string name() const override { return "coin-toss"; }
  tcim::TieDetail detail() const override { return tcim::TieDetail::Counts; }
  double score(const tcim::Tie&, std::span<const std::uint8_t>) const override { return 0.5; }
};

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  int status = 0;
  try {
    if (argc < 3) throw tcim::InputError("usage: coin_toss GRAPH K [RIVAL'S SEEDS...]");
    const tcim::Graph graph = tcim::Graph::read(argv[1], {}, tcim::context_on(MPI_COMM_WORLD));
    tcim::SelectOptions options;
    options.k = std::stoull(argv[2]);
    options.rival.assign(argv + 3, argv + argc);
    options.model = std::make_shared<CoinToss>();
    options.epsilon = 0.005;
    const tcim::Selection picked = tcim::select(graph, options);
    for (std::size_t i = 0; rank == 0 && i < picked.seeds.size(); ++i) {
      std::cout << picked.seeds[i] << ' ' << picked.gains[i] << '\n';
    }
  } catch (const std::exception& error) {  // Every rank gets the same one.
    if (rank == 0) std::cerr << error.what() << '\n';
    status = 1;
  }
  MPI_Finalize();
  return status;
}
