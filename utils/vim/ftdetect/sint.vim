autocmd BufNewFile,BufRead *.sint setfiletype sint
