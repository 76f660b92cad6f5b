void chrome.devtools.panels.create('Navscope', '', 'src/devtools/panel.html')
