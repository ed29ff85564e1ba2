// With TCIM_GPU=HOST, the C++ compiler builds the GPU's own source.
#include "sampling/device/search.cu"
