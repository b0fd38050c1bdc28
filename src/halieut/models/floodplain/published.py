paper_figures = None
