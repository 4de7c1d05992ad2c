foreach subject : ['blank', 'cutting', 'findings', 'stl']
  plain_tests += {'stock-' + subject: {'sources': files('test-' + subject + '.c', 'swarf-trial.c')}}
endforeach

benchmark('stock',
  executable('benchmark-stock', files('benchmark-stock.c', 'swarf-trial.c'), dependencies: support_dep),
  timeout: 600,
  verbose: true,
)
