FROM python:3.11-slim

RUN useradd --create-home --uid 1000 fuzzycore
WORKDIR /opt/fuzzycore
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md LICENSE app.py ./
COPY .streamlit .streamlit
COPY pages pages
COPY fuzzycore fuzzycore
RUN pip install --no-cache-dir --no-deps .

USER fuzzycore
WORKDIR /home/fuzzycore
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
  CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8501/_stcore/health')"]
CMD ["fuzzycore", "--headless", "--address", "0.0.0.0", "--port", "8501"]
