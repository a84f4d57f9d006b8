# conda env create -f environment.yml && conda activate linelab && linelab start
name: linelab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - contourpy>=1.2.1
  - cycler>=0.12
  - ipython>=8.24
  - ipywidgets>=8.1
  - jupyter-server>=2.4
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - llvmlite>=0.43
  - markdown-it-py>=3.0
  - matplotlib>=3.9
  - mdit-py-plugins>=0.4
  - numba>=0.60
  - numpy>=2.0
  - openpyxl>=3.1
  - pillow>=10.1
  - scipy>=1.13.1
  - sympy>=1.13
  - pip
  - pip:
      - schemdraw>=0.19
      - scikit-fem>=10.0
      - .
